//! The memory of one stack. It grows by moving, which is why everything in it is an offset.

use std::alloc::{Layout, handle_alloc_error};

/// Every region keeps this many bytes free above what was in use at the last check. Compiled code
/// relies on it, and does not check for room between two polls.
pub const SLACK: usize = 1 << 20;

pub struct Region {
    base: *mut u8,
    capacity: usize,
}

// SAFETY: a region owns its memory.
unsafe impl Send for Region {}

impl Default for Region {
    fn default() -> Region {
        let mut region = Region { base: std::ptr::null_mut(), capacity: 0 };
        region.require(SLACK / 4);
        region
    }
}

impl Region {
    /// Where native code finds the fields.
    pub const BASE: usize = std::mem::offset_of!(Region, base);
    pub const CAPACITY: usize = std::mem::offset_of!(Region, capacity);

    #[inline(always)]
    pub fn base(&self) -> *mut u8 {
        self.base
    }

    /// The address of the `T` at a byte offset.
    #[inline(always)]
    pub fn at<T>(&self, offset: usize) -> *mut T {
        debug_assert!(
            offset + size_of::<T>() <= self.capacity && offset.is_multiple_of(8),
            "offset {offset} is outside its stack"
        );
        self.base.wrapping_add(offset).cast()
    }

    #[inline(always)]
    pub fn slice<T>(&self, bytes: usize) -> &[T] {
        debug_assert!(bytes <= self.capacity);
        // SAFETY: the memory is ours and initialised, and is only ever viewed as plain words.
        unsafe { std::slice::from_raw_parts(self.base.cast(), bytes / size_of::<T>()) }
    }

    #[inline(always)]
    pub fn slice_mut<T>(&mut self, bytes: usize) -> &mut [T] {
        debug_assert!(bytes <= self.capacity);
        // SAFETY: as in `slice`.
        unsafe { std::slice::from_raw_parts_mut(self.base.cast(), bytes / size_of::<T>()) }
    }

    #[inline(always)]
    pub fn has_room(&self, used: usize) -> bool {
        used + SLACK <= self.capacity
    }

    /// Makes room for `used` bytes and the slack. False if the system has no more memory.
    #[inline]
    pub fn provide(&mut self, used: usize) -> bool {
        self.has_room(used) || self.resize(used + used / 2 + SLACK) || self.resize(used + SLACK)
    }

    /// Like `provide`, for callers that cannot fail. The stack limit is meant to stop them first.
    #[inline]
    pub fn require(&mut self, used: usize) {
        if !self.provide(used) {
            handle_alloc_error(Layout::from_size_align(used, 8).unwrap_or(Layout::new::<u64>()));
        }
    }

    /// Gives memory back, if most of it lies above `wanted`.
    pub fn shrink(&mut self, wanted: usize) {
        if self.capacity > 2 * wanted + 16 * SLACK {
            self.resize(wanted + SLACK);
        }
    }

    pub fn copy_from(&mut self, source: &Region, bytes: std::ops::Range<usize>) -> usize {
        self.require(bytes.end);
        self.slice_mut::<u8>(bytes.end)[bytes.start..].copy_from_slice(&source.slice(bytes.end)[bytes.start..]);
        bytes.len()
    }

    #[cold]
    fn resize(&mut self, capacity: usize) -> bool {
        let capacity = capacity.next_multiple_of(1 << 16);
        // SAFETY: `base` is null or a block of `self.capacity` bytes from this same function.
        let base = unsafe { system::resize(self.base, self.capacity, capacity) };
        if !base.is_null() {
            (self.base, self.capacity) = (base, capacity);
        }
        !base.is_null()
    }
}

impl Drop for Region {
    fn drop(&mut self) {
        // SAFETY: the block is ours, and is not used again.
        unsafe { system::release(self.base, self.capacity) }
    }
}

/// Mappings move without being copied, and go back to the system as soon as they shrink.
#[cfg(target_os = "linux")]
mod system {
    /// Below this, huge pages would cost more memory than they save time.
    const HUGE: usize = 8 << 20;

    pub unsafe fn resize(base: *mut u8, old: usize, new: usize) -> *mut u8 {
        // SAFETY: the caller owns the mapping, if there is one.
        unsafe {
            let moved = if base.is_null() {
                libc::mmap(
                    base.cast(),
                    new,
                    libc::PROT_READ | libc::PROT_WRITE,
                    libc::MAP_PRIVATE | libc::MAP_ANONYMOUS,
                    -1,
                    0,
                )
            } else {
                libc::mremap(base.cast(), old, new, libc::MREMAP_MAYMOVE)
            };
            if moved == libc::MAP_FAILED {
                return std::ptr::null_mut();
            }
            if new >= HUGE {
                libc::madvise(moved, new, libc::MADV_HUGEPAGE);
            }
            moved.cast()
        }
    }

    pub unsafe fn release(base: *mut u8, size: usize) {
        // SAFETY: the caller owns the mapping.
        unsafe { libc::munmap(base.cast(), size) };
    }
}

#[cfg(not(target_os = "linux"))]
mod system {
    use std::alloc::{self, Layout};

    pub unsafe fn resize(base: *mut u8, old: usize, new: usize) -> *mut u8 {
        // SAFETY: the caller owns the block, if there is one, and both sizes are valid for layouts.
        unsafe {
            let moved = alloc::alloc_zeroed(Layout::from_size_align_unchecked(new, 8));
            if !base.is_null() && !moved.is_null() {
                moved.copy_from_nonoverlapping(base, old.min(new));
                release(base, old);
            }
            moved
        }
    }

    pub unsafe fn release(base: *mut u8, size: usize) {
        // SAFETY: `resize` allocated the block with this layout.
        unsafe { alloc::dealloc(base, Layout::from_size_align_unchecked(size, 8)) }
    }
}
