//! Work is counted in steps and not in time, so that the output is the same on every run.

/// The steps that are left.
#[derive(Debug)]
pub struct StepsLeft(pub usize);

impl StepsLeft {
    /// `None` once the steps have run out.
    #[inline(always)]
    pub fn spend(&mut self, steps: usize) -> Option<()> {
        self.0 = self.0.saturating_sub(steps);
        if self.0 > 0 { Some(()) } else { None }
    }

    /// Runs `task` on a part of what is left.
    pub fn with_at_most<T>(
        &mut self,
        most: usize,
        task: impl FnOnce(&mut StepsLeft) -> Option<T>,
    ) -> Option<T> {
        self.spend(1)?;
        let granted = most.min(self.0);
        let mut part = StepsLeft(granted);
        let result = task(&mut part);
        self.0 -= granted - part.0;
        result
    }
}
