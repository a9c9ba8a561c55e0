#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| valueof::fuzzing::read_bytes(bytes));
