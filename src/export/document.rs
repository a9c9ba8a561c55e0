//! Each document that a run can be exported as. The command line and the stepper both come here.

use std::io::{self, Write};

use super::Layout;
use super::beamer::{Gap, TypeSize};
use super::graph::{Parents, mermaid_excess, write_dot, write_mermaid};
use super::html::write_page;
use super::svg::write_svg;
use super::tikz::{tikz_excess, write_tikz};
use super::{Extent, write_row};
use super::{RowFormat, Shortfall};
use crate::derivation::{Cut, Run};
use crate::diagram::{Figure, Lettering, chain_figure, tree_figure};
use crate::eval::{Moment, StepId};
use crate::messages::{Locale, diagram as say, stepper};
use crate::notation::{Chain, Evaluation, Row, Style, class_listing, fits_a_slide};
use crate::support::choice;

choice! {
    DiagramView { Tree = "tree", Chain = "chain" }
}

choice! {
    DiagramFormat { Text = "text", Svg = "svg", Mermaid = "mermaid", Dot = "dot", Tikz = "tikz" }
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
        self.layout().entries(out, format, say::derivation(), self.equations(cuts), Gap::Small)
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
        self.layout().tree(out, format, say::tree_of_steps(), &Evaluation::whole(self.run, self.style))
    }

    pub fn proof(&self, out: &mut dyn Write, format: RowFormat) -> io::Result<Shortfall> {
        self.layout().proof(out, format, say::proof(), &Evaluation::whole(self.run, self.style))
    }

    pub(super) fn layout(&self) -> Layout {
        let Self { locale, width, extent, color, .. } = *self;
        let preamble = class_listing(self.run.syntax(), width, self.style.ascii);
        Layout { locale, width, extent, color, foot: stepper::semantics(self.run.semantics()), preamble }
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
}
