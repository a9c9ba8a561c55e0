//! The environments that a fold holds. They come in long runs, so only the start of each run is kept.

use crate::eval::EnvId;

#[derive(Default)]
pub struct Fold {
    /// The first environment of each run, and how many come before it.
    runs: Vec<(EnvId, usize)>,
    len: usize,
    /// The environment that would lengthen the last run.
    next: Option<EnvId>,
    /// Whether any of them extends another.
    pub is_deep: bool,
}

impl Fold {
    /// Environments must come in the order they were made.
    #[inline]
    pub fn push(&mut self, env: EnvId) {
        if self.next.replace(EnvId(env.0 + 1)) != Some(env) {
            self.runs.push((env, self.len));
        }
        self.len += 1;
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn get(&self, index: usize) -> Option<EnvId> {
        let (first, before) = self.runs[self.runs.partition_point(|&(_, before)| before <= index).checked_sub(1)?];
        (index < self.len).then(|| EnvId::at(first.index() + index - before))
    }

    /// How many of them were made before `env`.
    pub fn count_before(&self, env: EnvId) -> usize {
        let started = self.runs.partition_point(|&(first, _)| first < env);
        let end = self.runs.get(started).map_or(self.len, |&(_, before)| before);
        self.runs[..started].last().map_or(0, |&(first, before)| end.min(before + env.index() - first.index()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn runs_read_as_a_list() {
        let (envs, mut fold) = ([3, 4, 5, 9, 11, 12].map(EnvId), Fold::default());
        envs.into_iter().for_each(|env| fold.push(env));
        assert!((0..8).all(|index| fold.get(index) == envs.get(index).copied()));
        assert!((0..15).map(EnvId).all(|env| fold.count_before(env) == envs.partition_point(|&other| other < env)));
    }
}
