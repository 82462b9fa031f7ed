//! Passes units from a front end to the emitter, which for a large input runs beside it on a second thread.
//!
//! Writing is a third of a translation's work. The output is the same bytes either way.

use std::io::{self, Write};
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::thread::{self, Scope, ScopedJoinHandle};
use std::{mem, panic};

use super::emitter::{Emitter, Remark};
use super::{Emit, Unit};
use crate::fortran::{LineMarkers, Style, Writer};
use crate::source::Sources;

/// How many bytes of units are handed over at once. An input of less starts no thread.
const BATCH_SIZE: usize = 256 << 10;

type Out<'a> = &'a mut (dyn Write + Send);

/// Writes the units that `read` emits. None is written after an error, since it need not be well formed.
pub fn write_units(
    style: Style,
    first_label: u32,
    sources: &Sources,
    out: Out,
    read: impl FnOnce(Emit),
) -> io::Result<()> {
    // Markers name files, which only this thread can look up.
    if style.line_markers != LineMarkers::Off {
        return write_here(style, first_label, sources, out, read);
    }
    thread::scope(|scope| {
        let mut relay = Relay {
            style,
            first_label,
            sources,
            batch: Vec::new(),
            size: 0,
            spare: Vec::new(),
            state: State::Unstarted(out),
        };
        read(&mut |unit| relay.take(unit, scope));
        relay.finish()
    })
}

fn write_here(
    style: Style,
    first_label: u32,
    sources: &Sources,
    out: Out,
    read: impl FnOnce(Emit),
) -> io::Result<()> {
    let mut emitter = Emitter::new(Writer::new(style, out).with_markers(sources), first_label);
    read(&mut |unit| {
        if sources.has_errors() {
            return unit.clear();
        }
        emitter.emit(unit);
        emitter.remarks.drain(..).for_each(|remark| remark.report(sources));
        if emitter.has_failed() {
            sources.stop();
        }
    });
    if sources.has_errors() {
        emitter.abandon();
    }
    emitter.finish()
}

struct Relay<'scope, 'a> {
    style: Style,
    first_label: u32,
    sources: &'a Sources,
    batch: Vec<Unit>,
    size: usize,
    /// Units that have come back empty, with their buffers.
    spare: Vec<Unit>,
    state: State<'scope>,
}

enum State<'scope> {
    Unstarted(Out<'scope>),
    Running(Worker<'scope>),
    Ended(io::Result<()>),
}

struct Worker<'scope> {
    full: SyncSender<Vec<Unit>>,
    emptied: Receiver<Vec<Unit>>,
    thread: ScopedJoinHandle<'scope, (io::Result<()>, Vec<Remark>)>,
}

impl<'scope> Relay<'scope, '_> {
    fn take(&mut self, unit: &mut Unit, scope: &'scope Scope<'scope, '_>) {
        if self.sources.has_errors() {
            return unit.clear();
        }
        self.size += unit.size();
        self.batch.push(mem::replace(unit, self.spare.pop().unwrap_or_default()));
        if self.size >= BATCH_SIZE {
            self.state = match mem::replace(&mut self.state, State::Ended(Ok(()))) {
                State::Unstarted(out) => {
                    match Worker::start(self.style, self.first_label, out, scope) {
                        Ok(worker) => self.hand_over(worker),
                        Err(error) => State::Ended(Err(error)),
                    }
                }
                State::Running(worker) => self.hand_over(worker),
                ended => ended,
            };
            if let State::Ended(_) = self.state {
                self.sources.stop();
            }
        }
    }

    fn hand_over(&mut self, worker: Worker<'scope>) -> State<'scope> {
        self.size = 0;
        if worker.full.send(mem::take(&mut self.batch)).is_err() {
            return State::Ended(worker.join(self.sources));
        }
        self.spare.extend(worker.emptied.try_iter().flatten());
        State::Running(worker)
    }

    fn finish(mut self) -> io::Result<()> {
        match self.state {
            State::Unstarted(out) => {
                write_here(self.style, self.first_label, self.sources, out, |emit| {
                    self.batch.iter_mut().for_each(emit)
                })
            }
            State::Running(worker) => {
                // If the worker has given up, joining it says why.
                _ = worker.full.send(if self.sources.has_errors() {
                    Vec::new()
                } else {
                    self.batch
                });
                worker.join(self.sources)
            }
            State::Ended(result) => result,
        }
    }
}

impl<'scope> Worker<'scope> {
    fn start(
        style: Style,
        first_label: u32,
        out: Out<'scope>,
        scope: &'scope Scope<'scope, '_>,
    ) -> io::Result<Self> {
        let (full, batches) = mpsc::sync_channel::<Vec<Unit>>(1);
        let (back, emptied) = mpsc::channel();
        let work = move || {
            let mut emitter = Emitter::new(Writer::new(style, out), first_label);
            for mut batch in batches {
                // A huge unit's buffers would otherwise stay for the whole run.
                batch.retain_mut(|unit| {
                    let is_small = unit.size() < BATCH_SIZE;
                    emitter.emit(unit);
                    is_small
                });
                if emitter.has_failed() {
                    break;
                }
                _ = back.send(batch);
            }
            let remarks = mem::take(&mut emitter.remarks);
            (emitter.finish(), remarks)
        };
        Ok(Worker { full, emptied, thread: thread::Builder::new().spawn_scoped(scope, work)? })
    }

    fn join(self, sources: &Sources) -> io::Result<()> {
        drop(self.full);
        let (result, remarks) =
            self.thread.join().unwrap_or_else(|payload| panic::resume_unwind(payload));
        remarks.into_iter().for_each(|remark| remark.report(sources));
        result
    }
}
