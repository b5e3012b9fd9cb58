//! The readers, on files that are made here.

mod containers;
mod fuzz;
mod kml;
mod samples;
mod systems;
mod truncation;
mod workbooks;
