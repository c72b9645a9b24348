//! glibc's `iconv`, as a job.

#![expect(unsafe_code, reason = "it is a C function")]

use std::ffi::{CString, c_char, c_int, c_void};

use super::jobs::Job;

unsafe extern "C" {
    fn iconv_open(to: *const c_char, from: *const c_char) -> *mut c_void;
    fn iconv(
        converter: *mut c_void,
        src: &mut *const u8,
        src_len: &mut usize,
        dst: &mut *mut u8,
        dst_len: &mut usize,
    ) -> isize;
    fn iconv_close(converter: *mut c_void) -> c_int;
}

pub fn job(from: &str, to: &str, bytes: &[u8]) -> Job {
    let [from, to] = [from, to].map(|name| CString::new(name).unwrap());
    let (src, mut dst) = (bytes.to_vec(), vec![0; 3 * bytes.len()]);
    // SAFETY: the names end in NUL, the converter is used only while it is open, and each pointer
    // comes with the length of its buffer.
    Box::new(move || unsafe {
        let converter = iconv_open(to.as_ptr(), from.as_ptr());
        assert_ne!(converter.addr(), usize::MAX, "iconv does not have {from:?} or {to:?}");
        let (mut input, mut output) = (src.as_ptr(), dst.as_mut_ptr());
        assert_ne!(iconv(converter, &mut input, &mut src.len(), &mut output, &mut dst.len()), -1);
        iconv_close(converter);
    })
}
