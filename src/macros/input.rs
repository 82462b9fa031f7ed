//! The input stack that every syntax reads from: files and pending expansions, the newest on top.

use std::rc::Rc;

/// Larger buffers go back to the allocator, so that one big expansion does not pin its memory.
const MAX_SPARE_CAPACITY: usize = 1 << 16;
const MAX_SPARE_BUFFERS: usize = 64;

/// Text that the table, the stack and a scanner can hold at once.
pub type SharedText = Rc<Vec<u8>>;

/// One text being read. `tag` is whatever its syntax needs to know about it.
pub struct Frame<Tag> {
    pub text: SharedText,
    pub position: usize,
    pub tag: Tag,
}

impl<Tag> Frame<Tag> {
    pub fn rest(&self) -> &[u8] {
        &self.text[self.position..]
    }
}

pub struct InputStack<Tag> {
    frames: Vec<Frame<Tag>>,
    spare: Vec<SharedText>,
}

impl<Tag> Default for InputStack<Tag> {
    fn default() -> Self {
        InputStack { frames: Vec::new(), spare: Vec::new() }
    }
}

impl<Tag> InputStack<Tag> {
    #[inline(always)]
    pub fn push(&mut self, text: SharedText, tag: Tag) {
        self.frames.push(Frame { text, position: 0, tag });
    }

    /// Builds a text in a recycled buffer, so that a steady run of expansions allocates nothing.
    #[inline(always)]
    pub fn build(&mut self, write: impl FnOnce(&mut Vec<u8>)) -> SharedText {
        let mut text = self.spare.pop().unwrap_or_default();
        write(Rc::get_mut(&mut text).expect("a spare buffer has one owner"));
        text
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<Tag> {
        let Frame { mut text, tag, .. } = self.frames.pop()?;
        if let Some(buffer) = Rc::get_mut(&mut text)
            && buffer.capacity() <= MAX_SPARE_CAPACITY
            && self.spare.len() < MAX_SPARE_BUFFERS
        {
            buffer.clear();
            self.spare.push(text);
        }
        Some(tag)
    }

    pub fn top(&self) -> Option<&Frame<Tag>> {
        self.frames.last()
    }

    pub fn top_mut(&mut self) -> Option<&mut Frame<Tag>> {
        self.frames.last_mut()
    }

    /// All frames, the oldest first.
    pub fn frames(&self) -> &[Frame<Tag>] {
        &self.frames
    }

    pub fn frames_mut(&mut self) -> &mut [Frame<Tag>] {
        &mut self.frames
    }
}
