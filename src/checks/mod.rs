//! Tests that read the source and the docs, and hold them to the project's own rules.

mod layers;
mod modules;
mod reference;
mod source;
mod wording;
