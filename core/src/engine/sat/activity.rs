//! Which variable to decide next: the one that had most part in recent conflicts.

use alloc::vec::Vec;

const OUTSIDE: u32 = u32::MAX;

#[derive(Clone)]
pub struct Activity {
    /// By variable.
    scores: Vec<f64>,
    places: Vec<u32>,
    /// A binary heap. Of equal scores the oldest variable comes first, so options come before gates.
    heap: Vec<u32>,
    increment: f64,
}

impl Default for Activity {
    fn default() -> Self {
        Activity {
            scores: Vec::new(),
            places: Vec::new(),
            heap: Vec::new(),
            increment: 1.0,
        }
    }
}

impl Activity {
    pub fn add(&mut self) {
        self.scores.push(0.0);
        self.places.push(OUTSIDE);
        self.offer(self.scores.len() - 1);
    }

    /// The variable has no value any more.
    pub fn offer(&mut self, variable: usize) {
        if self.places[variable] == OUTSIDE {
            self.heap.push(variable as u32);
            self.raise(variable as u32, self.heap.len() - 1);
        }
    }

    pub fn bump(&mut self, variable: usize) {
        self.scores[variable] += self.increment;
        if self.places[variable] != OUTSIDE {
            self.raise(variable as u32, self.places[variable] as usize);
        }
    }

    pub fn decay(&mut self) {
        const HUGE: f64 = 1e100;
        self.increment /= 0.95;
        if self.increment > HUGE {
            self.increment /= HUGE;
            self.scores.iter_mut().for_each(|score| *score /= HUGE);
        }
    }

    pub fn pop(&mut self) -> Option<usize> {
        let (top, last) = (*self.heap.first()?, self.heap.pop()?);
        self.places[top as usize] = OUTSIDE;
        if top != last {
            let mut place = 0;
            while let Some(&left) = self.heap.get(2 * place + 1) {
                let right = self.heap.get(2 * place + 2);
                let goes_right = right.is_some_and(|right| self.precedes(*right, left));
                let child = 2 * place + 1 + usize::from(goes_right);
                if !self.precedes(self.heap[child], last) {
                    break;
                }
                self.put(self.heap[child], place);
                place = child;
            }
            self.put(last, place);
        }
        Some(top as usize)
    }

    fn precedes(&self, a: u32, b: u32) -> bool {
        (self.scores[a as usize], b) > (self.scores[b as usize], a)
    }

    fn put(&mut self, variable: u32, place: usize) {
        self.heap[place] = variable;
        self.places[variable as usize] = place as u32;
    }

    fn raise(&mut self, variable: u32, mut place: usize) {
        while place > 0 && self.precedes(variable, self.heap[(place - 1) / 2]) {
            self.put(self.heap[(place - 1) / 2], place);
            place = (place - 1) / 2;
        }
        self.put(variable, place);
    }
}
