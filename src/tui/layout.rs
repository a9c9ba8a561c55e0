//! Where each pane goes, at any size.

use ratatui::layout::Rect;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pane {
    /// The equations, or whichever view is chosen.
    Main,
    Environment,
    Inspector,
    Store,
    Calls,
    Program,
}

/// What there is to make room for.
#[derive(Clone, Copy)]
pub struct Needs {
    pub store: bool,
    pub inspector: bool,
    /// One pane alone, by request.
    pub zoomed: bool,
    pub focus: Pane,
    pub program_width: usize,
}

#[derive(Default)]
pub struct Areas {
    pub title: Rect,
    /// Everything between the title and the key bar.
    pub body: Rect,
    pub panes: Vec<(Pane, Rect)>,
    pub rule: Rect,
    pub keys: Rect,
}

impl Areas {
    pub fn of(screen: Rect, needs: Needs) -> Self {
        let (title, rest) = above(screen, u16::from(screen.height > 2));
        let (body, keys) = above(rest, rest.height.saturating_sub(u16::from(screen.height > 1)));
        let rule_rows = match (screen.width, screen.height) {
            (_, ..12) => 0,
            (_, ..20) | (150.., _) => 2,
            (120.., _) => 3,
            _ => 4,
        };
        let (space, rule) = above(body, body.height - rule_rows);
        let is_cramped = screen.width < 60 || screen.height < 16;
        let panes = if needs.zoomed || is_cramped { vec![(needs.focus, space)] } else { grid(space, needs) };
        Self { title, body, panes, rule, keys }
    }
}

/// The program over its environment on the left, and the main view over the calls on the right.
fn grid(space: Rect, needs: Needs) -> Vec<(Pane, Rect)> {
    let left_width = (needs.program_width.min(200) as u16 + 6)
        .max(space.width / 3)
        .max(36)
        .min((space.width / 2 - 2).min(60).max(space.width / 3));
    let (left, right) = beside(space, left_width);
    let bottom_rows = (space.height / 5 * 2 + 1).clamp(5, 18);
    let (program, environment) = above(left, space.height - bottom_rows);
    let mut panes = vec![(Pane::Program, program), (Pane::Environment, environment)];

    // On a short screen the inspector borrows rows from the main view.
    let (main, mut rest) = above(
        right,
        space.height - if needs.inspector { bottom_rows.max(9).min(space.height - 4) } else { bottom_rows },
    );
    panes.push((Pane::Main, main));
    if needs.inspector {
        let inspector;
        (rest, inspector) = beside(rest, if right.width >= 84 { right.width / 3 } else { 0 });
        panes.push((Pane::Inspector, inspector));
    }
    let (calls, store) = beside(
        rest,
        if !needs.store {
            rest.width
        } else if rest.width >= 40 {
            rest.width / 5 * 2
        } else {
            0
        },
    );
    panes.extend([(Pane::Calls, calls), (Pane::Store, store)].into_iter().filter(|(_, area)| area.width > 0));
    panes
}

fn above(area: Rect, rows: u16) -> (Rect, Rect) {
    (Rect { height: rows, ..area }, Rect { y: area.y + rows, height: area.height - rows, ..area })
}

fn beside(area: Rect, columns: u16) -> (Rect, Rect) {
    (Rect { width: columns, ..area }, Rect { x: area.x + columns, width: area.width - columns, ..area })
}
