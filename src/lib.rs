//! `valueof` evaluates the teaching languages of *Essentials of Programming Languages*, records
//! every `value-of` and `apply-procedure` equation, and lets a person step through them.

mod derivation;
mod diagnostic;
mod eval;
mod limits;
mod messages;
mod notation;
mod number;
mod program;
mod source;
mod support;
mod syntax;
