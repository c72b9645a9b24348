//! The latest text and errors of a reader that seeks, with a cursor in them.

use std::collections::VecDeque;
use std::io;

use crate::decoder::Output;
use crate::io::reader::stage::GROWN_STAGE_LEN;
use crate::io::reader::step::{Event, Report, Step};

/// The most text that one step may give. The history then reaches at least as far back from the
/// reader's position, and the index is visited often enough.
pub(in crate::io::reader) const LONGEST_STEP: usize = GROWN_STAGE_LEN;

const KEPT_LEN: usize = 2 * LONGEST_STEP;
const KEPT_ERRORS: usize = 1024;

pub(super) struct History {
    text: VecDeque<u8>,
    /// The position at which `text` ends, which is the transcoder's.
    end: u64,
    /// Each error with its position.
    errors: VecDeque<(u64, Report)>,
    /// It has all the text and all the errors from this position on.
    earliest: u64,
    /// The position of the next text to deliver. After a seek beyond the end, it lies beyond `end`.
    cursor: u64,
    /// How many of the last errors are yet to be delivered.
    errors_ahead: usize,
}

impl History {
    /// A history that starts with `text`, and has its cursor at the `end` of that.
    pub(super) fn new(text: &[u8], end: u64, may_follow_error: bool) -> History {
        let mut history = History {
            text: VecDeque::with_capacity(KEPT_LEN),
            end,
            errors: VecDeque::new(),
            earliest: 0,
            cursor: end,
            errors_ahead: 0,
        };
        history.restart(end - text.len() as u64, may_follow_error);
        history.push(text);
        history
    }

    pub(super) fn cursor(&self) -> u64 {
        self.cursor
    }

    pub(super) fn earliest(&self) -> u64 {
        self.earliest
    }

    /// Whether it still has all that follows the cursor.
    pub(super) fn has_cursor(&self) -> bool {
        self.cursor >= self.start() && self.errors_ahead <= self.errors.len()
    }

    fn start(&self) -> u64 {
        self.end - self.text.len() as u64
    }

    /// Forgets everything but the cursor, because the transcoder is now at `position`.
    pub(super) fn restart(&mut self, position: u64, may_follow_error: bool) {
        self.text.clear();
        self.errors.clear();
        (self.end, self.earliest) = (position, position + u64::from(may_follow_error));
    }

    /// Adds what `step` gave. The cursor stays where it is.
    pub(super) fn record(&mut self, step: &Step, text: &[u8]) {
        if step.text.start != self.end {
            self.restart(step.text.start, false);
        }
        self.push(text);
        if let Event::Error(report) = &step.event {
            self.errors.push_back((self.end, report.clone()));
            self.errors_ahead += 1;
        }
        while let Some(&(position, _)) = self.errors.front()
            && (position < self.start() || self.errors.len() > KEPT_ERRORS)
        {
            self.errors.pop_front();
            self.earliest = self.earliest.max(position + 1);
        }
    }

    fn push(&mut self, text: &[u8]) {
        self.text.drain(..(self.text.len() + text.len()).saturating_sub(KEPT_LEN));
        self.text.extend(text);
        self.end += text.len() as u64;
        self.earliest = self.earliest.max(self.start());
    }

    /// Moves the cursor to the end, because all that was recorded has been delivered.
    pub(super) fn catch_up(&mut self) {
        (self.cursor, self.errors_ahead) = (self.end, 0);
    }

    /// Moves the cursor to `position`, and before any errors there.
    pub(super) fn go_to(&mut self, position: u64) {
        let errors_before = self.errors.partition_point(|&(at, _)| at < position);
        (self.cursor, self.errors_ahead) = (position, self.errors.len() - errors_before);
    }

    /// Delivers what follows the cursor, as a read does. `None` if that is the transcoder's next step.
    pub(super) fn replay(&mut self, dst: &mut Output) -> Option<io::Result<()>> {
        let end = match self.errors.get(self.errors.len() - self.errors_ahead) {
            Some((position, report)) if *position == self.cursor => {
                self.errors_ahead -= 1;
                return Some(Err(report.clone().into()));
            }
            Some((position, _)) => *position,
            None if self.cursor == self.end => return None,
            None => self.end,
        };
        let [from, to] = [self.cursor.min(end), end].map(|it| (it - self.start()) as usize);
        let (front, back) = self.text.as_slices();
        let text = match from.checked_sub(front.len()) {
            Some(in_back) => &back[in_back..to - front.len()],
            None => &front[from..to.min(front.len())],
        };
        self.cursor += dst.copy(text) as u64;
        Some(Ok(()))
    }
}
