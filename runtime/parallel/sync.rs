//! The primitives that the protocol is built on. Unit tests swap in those of a model checker.

#[cfg(test)]
pub use modelled::*;
#[cfg(not(test))]
pub use real::*;

#[cfg(not(test))]
mod real {
    pub use parking_lot::{Condvar, Mutex, MutexGuard};
    pub use std::sync::atomic::{AtomicBool, AtomicUsize};
    use std::time::{Duration, Instant};

    pub fn wait<'a, T>(condition: &Condvar, mut guard: MutexGuard<'a, T>) -> MutexGuard<'a, T> {
        condition.wait(&mut guard);
        guard
    }

    /// Busy-waits until `done` or for about this long.
    pub fn spin(limit: Duration, done: impl Fn() -> bool) {
        let started = Instant::now();
        while !done() && started.elapsed() < limit {
            (0..16).for_each(|_| std::hint::spin_loop());
        }
    }

    /// False if the system refuses another thread.
    pub fn spawn(work: impl FnOnce() + Send + 'static) -> bool {
        std::thread::Builder::new().name("orlog-worker".into()).stack_size(8 << 20).spawn(work).is_ok()
    }
}

#[cfg(test)]
mod modelled {
    pub use shuttle::sync::atomic::{AtomicBool, AtomicUsize};
    pub use shuttle::sync::{Condvar, MutexGuard};

    pub struct Mutex<T>(shuttle::sync::Mutex<T>);

    impl<T> Mutex<T> {
        pub fn new(value: T) -> Mutex<T> {
            Mutex(shuttle::sync::Mutex::new(value))
        }

        pub fn lock(&self) -> MutexGuard<'_, T> {
            self.0.lock().unwrap()
        }
    }

    pub fn wait<'a, T>(condition: &Condvar, guard: MutexGuard<'a, T>) -> MutexGuard<'a, T> {
        condition.wait(guard).unwrap()
    }

    pub fn spin(_: std::time::Duration, _: impl Fn() -> bool) {
        shuttle::thread::yield_now();
    }

    pub fn spawn(work: impl FnOnce() + Send + 'static) -> bool {
        shuttle::thread::spawn(work);
        true
    }
}
