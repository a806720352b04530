//! Keeps recursion from overflowing the thread's stack.
//!
//! Nobody can tell how much stack a thread has left, so a parser uses a fixed amount below its entry
//! point. Past that it goes on in segments of its own, or stops where it cannot switch stacks.

use alloc::vec::Vec;

pub(super) use segment::Segment;

/// The lowest address at which a call may begin.
#[derive(Clone, Copy)]
pub(super) struct Limit(usize);

impl Limit {
    #[inline(always)]
    fn below_here(room: usize) -> Self {
        Self(here().saturating_sub(room))
    }
}

/// The stack pointer. The address of a local is only a fallback, because AddressSanitizer moves locals to
/// a stack of its own, where addresses say nothing about depth.
#[inline(always)]
fn here() -> usize {
    #[allow(unused_macros, reason = "some targets have only the fallback")]
    macro_rules! read_with {
        ($instruction:literal) => {{
            let pointer: usize;
            // SAFETY: each instruction below copies the stack pointer to its output register, and touches
            // no memory, flag or other register.
            #[allow(unsafe_code)]
            unsafe {
                core::arch::asm!($instruction, out(reg) pointer, options(nomem, nostack, preserves_flags));
            }
            pointer
        }};
    }

    core::cfg_select! {
        all(not(miri), target_arch = "x86_64", target_pointer_width = "64") => { read_with!("mov {}, rsp") }
        all(not(miri), target_arch = "x86") => { read_with!("mov {}, esp") }
        all(not(miri), target_arch = "aarch64", target_pointer_width = "64") => { read_with!("mov {}, sp") }
        all(not(miri), target_arch = "riscv64") => { read_with!("mv {}, sp") }
        _ => {{
            let local = core::mem::MaybeUninit::<u8>::uninit();
            local.as_ptr().addr()
        }}
    }
}

pub(super) struct Stack {
    limit: Limit,
    /// Segments are kept, or a list that lies on the boundary would map one for each item.
    spare: Vec<Segment>,
}

impl Stack {
    #[inline(always)]
    pub(super) fn new() -> Self {
        Self { limit: Limit::below_here(segment::ROOM_ON_THREAD), spare: Vec::new() }
    }

    #[inline(always)]
    pub(super) fn has_room(&self) -> bool {
        here() > self.limit.0
    }

    pub(super) fn replace_limit(&mut self, limit: Limit) -> Limit {
        core::mem::replace(&mut self.limit, limit)
    }

    pub(super) fn take_segment(&mut self) -> Option<Segment> {
        self.spare.pop().or_else(Segment::new)
    }

    pub(super) fn keep_segment(&mut self, segment: Segment) {
        self.spare.push(segment);
    }
}

/// Keeps the first item where the condition holds, and the second elsewhere.
macro_rules! either {
    ($condition:meta, $switches:item $stays:item) => {
        #[cfg($condition)]
        $switches
        #[cfg(not($condition))]
        $stays
    };
}

either! {
    // Keep this list equal to the one in `Cargo.toml`.
    all(feature = "std", not(miri), any(
        all(unix, any(target_arch = "x86_64", target_arch = "aarch64", target_arch = "x86", target_arch = "riscv64")),
        all(windows, any(target_arch = "x86_64", target_arch = "x86")),
    )),

    mod segment {
        use corosensei::stack::DefaultStack;

        use super::Limit;

        pub(super) const ROOM_ON_THREAD: usize = 64 << 10;
        const SIZE: usize = 8 << 20;
        /// What is left for the rules between two checks, and for their actions.
        const RESERVE: usize = 2 << 20;

        pub(in crate::descent) struct Segment(DefaultStack);

        impl Segment {
            pub(super) fn new() -> Option<Self> {
                DefaultStack::new(SIZE).ok().map(Self)
            }

            pub(in crate::descent) fn run(&mut self, call: &mut dyn FnMut(Limit) -> Limit) -> Limit {
                corosensei::on_stack(&mut self.0, || call(Limit::below_here(SIZE - RESERVE)))
            }
        }
    }

    mod segment {
        use super::Limit;

        /// Half of what WebAssembly gives a program by default.
        pub(super) const ROOM_ON_THREAD: usize = 512 << 10;

        pub(in crate::descent) enum Segment {}

        impl Segment {
            pub(super) fn new() -> Option<Self> {
                None
            }

            pub(in crate::descent) fn run(&mut self, _: &mut dyn FnMut(Limit) -> Limit) -> Limit {
                match *self {}
            }
        }
    }
}
