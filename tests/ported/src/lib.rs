//! Each converted grammar builds unedited, without the tool that it was written for, and gives the values that it did.

#![cfg(test)]

mod calls;
mod settings;
mod sums;
