//! Lets generated code compile with any parameters and names of the user's, or else fail just once.

/// A `%parse-param` on its way to an action, where its spelling does not show that it is a reference.
///
/// Were it just moved, a type that is not `Copy` would get an error from rustc at every action.
/// So `__pass` compiles for any type, and `__check`, which stands once, only for those that work.
/// Rustc takes the first of the three pairs below that fits.
pub struct Passed<'a, T>(pub &'a mut T);

impl<T: Copy> Passed<'_, T> {
    /// A copy.
    #[inline(always)]
    pub fn __pass(self) -> T {
        *self.0
    }

    /// Compiles.
    pub fn __check(self) {}
}

/// For an alias of a `&mut`.
pub trait Reborrowed<T> {
    /// The same reference, for a shorter time.
    fn __pass(self) -> T;
    /// Compiles.
    fn __check(self);
}

impl<'a, T: ?Sized> Reborrowed<&'a mut T> for Passed<'a, &mut T> {
    #[inline(always)]
    fn __pass(self) -> &'a mut T {
        self.0
    }

    fn __check(self) {}
}

/// For any other type. No program has this, as its `__check` does not compile.
pub trait Refused<T> {
    /// Is never called.
    fn __pass(&self) -> T {
        loop {
            core::hint::spin_loop();
        }
    }

    /// Gives the error.
    fn __check(&self)
    where
        T: Parameter,
    {
    }
}

impl<T> Refused<T> for Passed<'_, T> {}

/// No type has this, so that rustc shows its message.
#[diagnostic::on_unimplemented(
    message = "a `%parse-param` must be `Copy` or a reference, and `{Self}` is neither",
    label = "every action gets it, so write `&{Self}` or `&mut {Self}`"
)]
pub trait Parameter {}

/// Generated code imports this under each plain name that it binds. A constant of the user's with
/// that name would turn the binding into a pattern, and a function does not.
pub fn unbound() {}

/// `T`, as a type that also uses the generic parameters in `U`.
pub type Same<T, U> = <U as Beside<T>>::It;

/// What [`Same`] is made with.
pub trait Beside<T> {
    /// `T`
    type It;
}

impl<T, U> Beside<T> for U {
    type It = T;
}
