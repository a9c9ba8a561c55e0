//! Each document that a run can be exported as. The command line and the stepper both come here.

use std::collections::BTreeSet;
use std::io::{self, Write};

use super::beamer::{Gap, Heading, TypeSize, write_beamer};
use super::graph::{Parents, mermaid_excess, write_dot, write_mermaid};
use super::html::write_page;
use super::latex::{UNNUMBERED, write_latex};
use super::svg::write_svg;
use super::text::write_entries;
use super::tikz::{tikz_excess, write_tikz};
use super::{Excess, Extent, write_row};
use crate::derivation::{Cut, Run};
use crate::diagram::{Figure, Lettering, PAGE_PROOF_ROWS, chain_figure, tree_figure, whole_proof};
use crate::eval::{EnvId, Moment, StepId};
use crate::messages::{Locale, Message, diagram as say, stepper};
use crate::notation::{Chain, Evaluation, Link, Naming, Row, Style, Writer, fits_a_slide, tree_rows};
use crate::support::choice;

choice! {
    DiagramView { Tree = "tree", Chain = "chain" }
}

choice! {
    DiagramFormat { Text = "text", Svg = "svg", Mermaid = "mermaid", Dot = "dot", Tikz = "tikz" }
}

/// The formats that are rows of notation, one under another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RowFormat {
    Text,
    Latex,
    Beamer,
}

/// What the user has to be told about a document that has been written.
#[derive(Clone, Copy, Debug, Default)]
pub struct Shortfall {
    /// If it is cut short: the equations or steps that it has, or the things that a diagram lacks.
    pub cut_short: Option<usize>,
    pub excess: Option<Excess>,
}

impl From<Option<usize>> for Shortfall {
    fn from(cut_short: Option<usize>) -> Self {
        Self { cut_short, excess: None }
    }
}

impl RowFormat {
    /// The columns of a document whose `--width` may have been given. `None` leaves it to the terminal.
    pub fn width(self, given: Option<usize>) -> Option<usize> {
        const A4: usize = 100;
        const FRAME: usize = 84;
        // A frame cannot grow, and in more columns than this its type would be too small to read.
        const FULLEST_FRAME: usize = 160;
        match self {
            Self::Text => given,
            Self::Latex => given.or(Some(A4)),
            Self::Beamer => Some(given.unwrap_or(FRAME).min(FULLEST_FRAME)),
        }
    }
}

/// A run, and how documents about it are written.
#[derive(Clone, Copy)]
pub struct Setting<'r> {
    pub run: &'r Run,
    pub style: Style,
    pub locale: Locale,
    pub width: usize,
    pub extent: Extent,
    /// For text only.
    pub color: bool,
}

impl DiagramFormat {
    /// The columns of a picture: a slide has room for more than a terminal.
    pub const PICTURE_WIDTH: usize = 132;

    /// The most boxes that a diagram has unless `--max-lines` says otherwise.
    fn default_boxes(self) -> usize {
        match self {
            Self::Mermaid => 100,
            Self::Tikz => 300,
            Self::Text | Self::Svg | Self::Dot => crate::limits::DEFAULT_LINES,
        }
    }
}

impl Setting<'_> {
    /// The columns that fill half of a projected web page.
    pub const PAGE_WIDTH: usize = 68;

    pub fn chain(
        &self,
        out: &mut dyn Write,
        format: RowFormat,
        cuts: impl Iterator<Item = Cut>,
    ) -> io::Result<Shortfall> {
        self.entries(out, format, say::derivation(), self.equations(cuts), Gap::Small)
    }

    /// Whether the chain is short with its environments inline, and each equation fits a Beamer frame.
    pub fn fits_frames_inline(&self) -> bool {
        let inline = Self { style: Style { named: false, ..self.style }, ..*self };
        let most = TypeSize::for_width(self.width).rows();
        fits_a_slide(self.run, self.style)
            && inline.equations(self.style.pace.cuts(self.run)).all(|rows| rows.len() <= most)
    }

    pub fn page(&self, out: &mut dyn Write, cuts: impl Iterator<Item = Cut>) -> io::Result<Shortfall> {
        let mut chain = Chain::new(self.run, self.style, self.width);
        write_page(out, self, cuts, |cut| chain.push(cut)).map(Shortfall::from)
    }

    pub fn tree(&self, out: &mut dyn Write, format: RowFormat) -> io::Result<Shortfall> {
        let tree = Evaluation::whole(self.run, self.style);
        self.entries(out, format, say::tree_of_steps(), tree_rows(&tree, self.width), Gap::None)
    }

    pub fn proof(&self, out: &mut dyn Write, format: RowFormat) -> io::Result<Shortfall> {
        let is_beamer = format == RowFormat::Beamer;
        // Premises leave a third of a frame for their conclusion.
        let tallest = if is_beamer { TypeSize::for_width(self.width).rows() * 2 / 3 } else { PAGE_PROOF_ROWS };
        let extent = self.extent.heavy();
        let mut proof =
            whole_proof(&Evaluation::whole(self.run, self.style), (self.width, tallest), extent.lines, extent.bytes);
        let entries = if is_beamer {
            self.defined_where_used(proof.parts)
        } else {
            proof.definitions.last_mut().into_iter().for_each(|last| last.push(Row::default()));
            proof.parts.last_mut().and_then(Vec::pop);
            [proof.definitions, proof.parts].concat()
        };
        let whole = Self { extent: Extent::new(Some(usize::MAX)), ..*self };
        let excess = whole.entries(out, format, say::proof(), entries.into_iter(), Gap::Large)?.excess;
        Ok(Shortfall { cut_short: Some(proof.steps).filter(|&steps| steps < self.run.step_count() as usize), excess })
    }

    /// The environments `at` a moment of a step. Without it, the tree is of the whole run and the chain is
    /// that of the last step. Unless its `boxes` are given, it has no more than the format's tool can take.
    pub fn diagram(
        &self,
        out: &mut dyn Write,
        view: DiagramView,
        at: Option<(StepId, Moment)>,
        format: DiagramFormat,
        boxes: Option<usize>,
    ) -> io::Result<Shortfall> {
        let parents = if view == DiagramView::Tree { Parents::Above } else { Parents::Below };
        let mut most = boxes.unwrap_or(format.default_boxes());
        loop {
            let figure = self.figure(view, at, format, most);
            let mut source = Vec::new();
            let excess = match format {
                DiagramFormat::Text => {
                    figure.rows(self.style.ascii).try_for_each(|row| write_row(out, &row, self.color)).map(|()| None)
                }
                DiagramFormat::Svg => write_svg(out, &figure).map(|()| None),
                DiagramFormat::Dot => write_dot(out, &figure, parents).map(|()| None),
                DiagramFormat::Mermaid => write_mermaid(&mut source, &figure, parents)
                    .map(|()| mermaid_excess(&figure, &String::from_utf8_lossy(&source))),
                DiagramFormat::Tikz => {
                    write_tikz(&mut source, &figure).map(|()| tikz_excess(&figure, &String::from_utf8_lossy(&source)))
                }
            }?;
            if excess.is_none() || boxes.is_some() || most == 1 {
                out.write_all(&source)?;
                return Ok(Shortfall { cut_short: Some(figure.left_out).filter(|&left_out| left_out > 0), excess });
            }
            most = (most.min(figure.panels.len()) * 4 / 5).max(1);
        }
    }

    pub(super) fn lettering(&self) -> Lettering {
        Lettering { style: self.style, locale: self.locale }
    }

    fn figure(&self, view: DiagramView, at: Option<(StepId, Moment)>, format: DiagramFormat, boxes: usize) -> Figure {
        let run = self.run;
        match view {
            DiagramView::Tree => {
                let moment = at.map_or(run.after(StepId::ROOT), |(_, moment)| moment);
                let mut figure = tree_figure(run, self.lettering(), moment, self.width, boxes);
                // In text, lines that cross are harder to follow than the names in the closures.
                if format != DiagramFormat::Text {
                    figure.join_closures_if_legible();
                }
                figure
            }
            DiagramView::Chain => {
                let last = StepId(run.step_count() - 1);
                chain_figure(run, self.lettering(), at.unwrap_or((last, Moment::before(last))), self.width, boxes)
            }
        }
    }

    pub fn equations(&self, cuts: impl Iterator<Item = Cut>) -> impl Iterator<Item = Vec<Row>> {
        let mut chain = Chain::new(self.run, self.style, self.width);
        cuts.filter_map(move |cut| Some(chain.push(cut)?.into_rows().collect()))
    }

    /// The parts of a proof, each after the `Let` lines that it is the first to need: an audience
    /// cannot turn back to a list at the start.
    fn defined_where_used(&self, parts: Vec<Vec<Row>>) -> Vec<Vec<Row>> {
        let (writer, record) = (Writer::new(self.run, self.style, self.width), &self.run.record);
        let given = [EnvId::EMPTY, record.base_env, record.initial_env];
        let (mut naming, mut entries) = (Naming::default(), Vec::new());
        for mut part in parts {
            let links = part.iter().flat_map(|row| &row.0).filter_map(|fragment| match fragment.link {
                Some(Link::Environment(env)) if !given.contains(&env) => Some(env),
                _ => None,
            });
            let definitions = naming
                .define(&links.collect::<BTreeSet<_>>(), |env| writer.definition(env, self.run.after(StepId::ROOT)));
            part.pop_if(|last| last.0.is_empty());
            if definitions.iter().map(Vec::len).sum::<usize>() + part.len() <= TypeSize::for_width(self.width).rows() {
                entries.push([definitions.concat(), part].concat());
            } else {
                entries.extend([definitions.concat(), part]);
            }
        }
        entries
    }

    /// Only frames have the `title`.
    pub(super) fn entries(
        &self,
        out: &mut dyn Write,
        format: RowFormat,
        title: Message,
        entries: impl Iterator<Item = Vec<Row>>,
        gap: Gap,
    ) -> io::Result<Shortfall> {
        let (cut_short, excess) = match format {
            RowFormat::Text => (write_entries(out, entries, self.extent, self.color)?, None),
            RowFormat::Latex => write_latex(out, self.width, UNNUMBERED, |body| {
                self.extent
                    .heavy()
                    .each(entries, |rows| if gap == Gap::None { body.rows(rows) } else { body.block(rows) })
            })?,
            RowFormat::Beamer => {
                let heading = Heading { title, foot: stepper::semantics(self.run.semantics()), locale: self.locale };
                let (cut_short, slides) = write_beamer(out, &heading, self.width, gap, |deck| {
                    self.extent.heavy().each(entries, |rows| deck.entry(rows))
                })?;
                (cut_short, Excess::of_slides(slides))
            }
        };
        Ok(Shortfall { cut_short, excess })
    }
}
