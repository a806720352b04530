//! The macro's stages on thousands of random grammars, none of which is compiled.

mod analysis;
mod conflicts;
mod editor;
mod far;
mod fixes;
mod header;
mod interpreter;
mod rewrites;
mod warnings;
mod witness;
