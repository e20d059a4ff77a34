//! Typed indices, so that a node cannot be mistaken for an arc or a variable.

/// Declares a `u32` newtype that indexes slices and vectors directly.
macro_rules! index_type {
    ($(#[$meta:meta])* $visibility:vis struct $name:ident) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[repr(transparent)]
        $visibility struct $name(u32);

        impl $name {
            /// The one at this position, counted from 0.
            ///
            /// # Panics
            /// If the position does not fit in 32 bits.
            #[inline]
            $visibility const fn new(index: usize) -> Self {
                assert!(index <= u32::MAX as usize, "an index must fit in 32 bits");
                Self(index as u32)
            }

            /// Its position, counted from 0.
            #[allow(dead_code, reason = "some indices only ever index")]
            #[inline]
            $visibility const fn index(self) -> usize {
                self.0 as usize
            }
        }

        $crate::index::index_type!(@indexes $name, [T]);
        $crate::index::index_type!(@indexes $name, Vec<T>);
    };
    (@indexes $name:ident, $container:ty) => {
        impl<T> std::ops::Index<$name> for $container {
            type Output = T;

            #[inline]
            fn index(&self, index: $name) -> &T {
                &self[index.0 as usize]
            }
        }

        impl<T> std::ops::IndexMut<$name> for $container {
            #[inline]
            fn index_mut(&mut self, index: $name) -> &mut T {
                &mut self[index.0 as usize]
            }
        }
    };
}

pub(crate) use index_type;
