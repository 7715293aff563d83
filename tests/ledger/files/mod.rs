//! Files as senders write them, and files that fight back.

mod layouts;
mod limits;
mod write;
