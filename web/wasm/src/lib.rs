//! The playground's WebAssembly module: it passes messages between `web/src/worker.ts` and Scrib.

use std::cell::RefCell;

use scrib::Playground;

thread_local! {
    static PLAYGROUND: RefCell<Playground> = RefCell::default();
    /// Holds the request, and then its answer.
    static MESSAGE: RefCell<Vec<u8>> = RefCell::default();
}

/// Makes room for a request, and gives the address to write it to.
#[unsafe(no_mangle)]
pub extern "C" fn reserve(length: usize) -> *mut u8 {
    MESSAGE.set(vec![0; length]);
    message()
}

/// Answers the request, and gives the answer's length.
#[unsafe(no_mangle)]
pub extern "C" fn answer() -> usize {
    let answer = PLAYGROUND.with_borrow_mut(|playground| playground.answer(&MESSAGE.take()));
    let length = answer.len();
    MESSAGE.set(answer.into_bytes());
    length
}

/// The address of the answer.
#[unsafe(no_mangle)]
pub extern "C" fn message() -> *mut u8 {
    MESSAGE.with_borrow_mut(Vec::as_mut_ptr)
}
