//! The macro's stages on thousands of random grammars, none of which is compiled.

mod analysis;
mod conflicts;
mod editor;
mod fixes;
mod interpreter;
mod rewrites;
mod warnings;
mod witness;
