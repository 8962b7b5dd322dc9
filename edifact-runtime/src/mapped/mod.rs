//! What a struct with paths calls: the way between its fields and the engine of maps.

mod codec;

use std::cell::Cell;
use std::sync::OnceLock;

pub use codec::{At, Codec, Whole};

use edifact_core::internal;

use crate::map::shape::Shape;
use crate::map::write::{Assembly, Fields, Layout};
use crate::map::{Capture, Plan, Row};
use crate::spec::MessageSpec;
use crate::typed::{Sink, Source};
use crate::{Finding, Rule, Scope, Severity};

/// A struct whose fields have paths.
pub trait Mapped: Sized {
    /// Its fields in a release such as `D:96A`.
    fn shape(release: &str) -> Shape;

    fn read(row: &Row<'_>) -> Option<Self>;

    fn write(&self) -> Fields;
}

/// One release of a mapped message, and what is learnt about it on first use.
#[derive(Debug)]
pub struct Release {
    spec: &'static MessageSpec,
    plan: OnceLock<Plan>,
    layout: OnceLock<Layout>,
}

/// More than this is not kept for the next message.
const SPARE_SIZE: u64 = 1 << 20;

thread_local! {
    static SPARE: Cell<Capture> = Cell::default();
}

impl Release {
    pub const fn new(spec: &'static MessageSpec) -> Self {
        Self { spec, plan: OnceLock::new(), layout: OnceLock::new() }
    }

    fn shape(&self, shape: fn(&str) -> Shape) -> Shape {
        shape(&self.spec.identifier[1..3].join(":"))
    }

    fn plan(&self, shape: fn(&str) -> Shape) -> Plan {
        let mut shape = self.shape(shape);
        shape.choose_among_repeats(&self.spec.body, &[]);
        Plan::new(&shape, Some(&self.spec.body))
    }

    /// Reads the message that `source` is at, in the one of the `releases` that it has.
    pub fn read<T: Mapped>(releases: &[Self], source: &mut Source<'_>) -> Option<T> {
        let release = releases.get(source.parser()?.expected_index()?)?;
        let plan = release.plan.get_or_init(|| release.plan(T::shape));
        let mut capture = SPARE.take();
        let value = fill(&mut capture, plan, source)
            .and_then(|()| T::read(&Row::of_message(plan, &capture)));
        if capture.size <= SPARE_SIZE {
            SPARE.set(capture);
        }
        value
    }

    /// Writes a message in the release that the options name, or else in the first.
    pub fn write<T: Mapped>(releases: &[Self], value: &T, sink: &mut Sink<'_>) {
        write(releases, T::shape, value.write(), sink);
    }
}

#[inline(never)]
fn fill(capture: &mut Capture, plan: &Plan, source: &mut Source<'_>) -> Option<()> {
    capture.faults.clear();
    capture.begin(plan, source.parser()?, false);
    while let Some((depth, entry)) = source.position() {
        capture.leave(plan, depth);
        capture.enter(plan, depth, entry, source.parser()?);
        if !capture.faults.is_empty() {
            capture.faults.drain(..).for_each(|fault| source.report(fault));
        }
        source.advance_to(|depth, entry| capture.heeds(depth, entry));
    }
    // After an error, the rest of the message was not looked at.
    (!source.has_error()).then(|| capture.end(plan))?;
    capture.faults.drain(..).for_each(|fault| source.report(fault));
    (!source.has_error()).then_some(())
}

fn write(releases: &[Release], shape: fn(&str) -> Shape, fields: Fields, sink: &mut Sink<'_>) {
    let named = sink.composer().release();
    let is_named =
        |release: &&Release| named.is_none_or(|named| release.spec.identifier[1..3] == named);
    let release = releases.iter().find(is_named).unwrap_or(&releases[0]);
    let other_release = named.filter(|_| !is_named(&release)).map(|named| {
        let own: Vec<String> =
            releases.iter().map(|it| it.spec.identifier[1..3].join(":")).collect();
        let message = format!(
            "the options name {}, but this struct has only {}",
            named.join(":"),
            own.join(" and ")
        );
        Finding::new(Rule::InvalidPath, message)
    });
    let layout = release.layout.get_or_init(|| Layout::new(&release.shape(shape), release.spec));
    let mut assembly = Assembly::new(layout, fields);
    assembly.faults.extend(other_release);
    let is_error = |it: &Finding| {
        sink.composer().policy().judge(it.rule(), it.severity()) == Some(Severity::Error)
    };
    // What checking would find mostly follows from these.
    if assembly.faults.iter().any(is_error) {
        return assembly
            .faults
            .into_iter()
            .for_each(|fault| internal::add_alone(sink.composer(), fault));
    }
    if sink.enclose(&assembly.wishes()) {
        let composer = sink.composer();
        composer.expect(Some(release.spec));
        assembly.put(composer, &mut |_, _, _| {});
        assembly.faults.into_iter().for_each(|fault| internal::add_alone(composer, fault));
        composer.close(Scope::Message);
    }
    sink.composer().expect(None);
}
