//! The one table of keys, from which the input handling, the footer and the help are all made.

use crossterm::event::KeyCode::{
    self, BackTab, Char, Down, End, Enter, Esc, F, Home, Left, PageDown, PageUp, Right, Tab, Up,
};
use proxima_engine::message::Control;
use proxima_workbench::{
    Action, Field, HitsPage, READ_AGAIN, READ_PATTERNS_AS, Setting, Switch, TextAction, TextStride, View, Workbench,
};

use super::commands::Command::{self, Act, Ask, Horizontal, Vertical};
use super::commands::Stride::{All, One, Page};
use super::dialogs::MenuKind;

pub(super) struct Binding {
    pub keys: &'static str,
    /// The footer's word for it; empty to leave it to the help.
    pub short: &'static str,
    pub help: &'static str,
    pub commands: Vec<(KeyCode, Command)>,
}

fn bind(
    keys: &'static str,
    short: &'static str,
    help: &'static str,
    commands: impl IntoIterator<Item = (KeyCode, Command)>,
) -> Binding {
    Binding { keys, short, help, commands: commands.into_iter().collect() }
}

/// Keys for going forward, keys for going back, and the command for a direction.
fn pair(forward: &[KeyCode], back: &[KeyCode], command: impl Fn(i64) -> Command) -> Vec<(KeyCode, Command)> {
    let keys = forward.iter().map(|&key| (key, 1)).chain(back.iter().map(|&key| (key, -1)));
    keys.map(|(key, sign)| (key, command(sign))).collect()
}

/// The keys of the view on show, and of its page.
pub(super) fn of_screen(bench: &Workbench) -> Vec<Binding> {
    let mut bindings = of_view(bench.view());
    if bench.view() != View::Hits || bench.pages().len() == 1 {
        return bindings;
    }
    if let Some(listing) = bench.listing() {
        bindings = of_listing(listing.request().unwrap_or(""), bench.page() == HitsPage::Products);
    }
    let next = bench.next_page();
    let short = ["hits", "patterns", "products", "variants"][next as usize];
    bindings.insert(2, bind("v", short, "the next page of Hits", [(Char('v'), Act(Action::ShowPage(next)))]));
    bindings
}

/// `request` is what Enter does.
fn of_listing(request: &'static str, has_products: bool) -> Vec<Binding> {
    let rows = pair(&[Down, Char('j')], &[Up, Char('k')], |sign| Vertical(sign, One));
    let help = if has_products { "zoom to the product" } else { "only this row's hits, or all" };
    let mut bindings = vec![
        bind("↑↓", "row", "previous, next row", rows),
        bind("Enter", request, help, [(Enter, Act(Action::OpenRow))]),
    ];
    if has_products {
        bindings.push(bind("S", "sizes", "limits on a product's size", [(Char('S'), Ask(Field::Sizes))]));
    }
    let shared: &[&str] = if has_products { &["z Z", "H L", "PgUp/Dn", "g G"] } else { &["PgUp/Dn", "g G"] };
    bindings.extend(of_view(View::Hits).into_iter().filter(|binding| shared.contains(&binding.keys)));
    bindings
}

pub(super) fn of_view(view: View) -> Vec<Binding> {
    let vertical =
        |short, help| bind("↑↓", short, help, pair(&[Down, Char('j')], &[Up, Char('k')], |s| Vertical(s, One)));
    let horizontal =
        |short, help| bind("←→", short, help, pair(&[Right, Char('l')], &[Left, Char('h')], |s| Horizontal(s, One)));
    let pages = |help| bind("PgUp/Dn", "", help, pair(&[PageDown], &[PageUp], |s| Vertical(s, Page)));
    let ends = |help| bind("g G", "", help, pair(&[End, Char('G')], &[Home, Char('g')], |s| Vertical(s, All)));
    let strides = |help| bind("H L", "", help, pair(&[Char('L')], &[Char('H')], |s| Horizontal(s, Page)));
    let next = |short, help| {
        bind("n", short, help, pair(&[Char('n')], &[Char('N')], |s| Act(Action::JumpToEdit { forward: s > 0 })))
    };
    let zoom = |short| {
        let zoom = |sign| Act(Action::Zoom { factor: 4_f64.powi(sign as i32), anchor: None });
        bind("z Z", short, "zoom in, out", pair(&[Char('z')], &[Char('Z')], zoom))
    };
    let go_to = || bind(":", "go to", "go to record:position", [(Char(':'), Ask(Field::GoTo))]);
    let brackets = |help, action: fn(i64) -> Action| {
        bind("[ ]", "", help, pair(&[Char(']')], &[Char('[')], |sign| Act(action(sign))))
    };
    match view {
        View::Hits => vec![
            vertical("hit", "previous, next hit"),
            bind("Enter", "mask", "the hit's mask", [(Enter, Command::Enter)]),
            next("next edit", "next edit (N: previous)"),
            bind("f", "filter", "filter the table", [(Char('f'), Ask(Field::Filter))]),
            bind("t", "sort", "sort the table", [(Char('t'), Command::Menu(MenuKind::Sort))]),
            go_to(),
            zoom("zoom"),
            horizontal("", "scroll the alignment"),
            brackets("scroll the lines of a log", Action::ScrollLines),
            strides("pan the track"),
            pages("a page of rows"),
            ends("first, last row"),
        ],
        View::Mask => vec![
            next("next kept", "next needed letter (N: back)"),
            horizontal("move", "one letter"),
            bind("[ ]", "S", "take out, add a member of S", pair(&[Char(']')], &[Char('[')], Command::Members)),
            zoom("zoom"),
            bind("v", "cover", "S alone, trimmed, paper's cover", [(Char('v'), Command::OtherPage)]),
            vertical("P/T", "choose in P, in T"),
            strides("a long stride"),
            ends("start, end of the window"),
        ],
        View::Steps => vec![vertical("step", "previous, next step"), ends("first, last step")],
        View::Equations => vec![
            vertical("equation", "one equation fewer, more"),
            bind("i", "edit", "type a system of your own", [(Char('i'), Command::Edit)]),
            bind("F", "load", "load a system from a file", [(Char('F'), Ask(Field::SystemFile))]),
            bind("v", "switch", "the window's system, your own", [(Char('v'), Command::OtherPage)]),
            zoom("zoom"),
            horizontal("pan", "pan the strings"),
            pages("scroll the rules"),
            bind("[ ]", "", "scroll the strings", pair(&[Char(']')], &[Char('[')], Command::Strings)),
            ends("no equations, all of them"),
        ],
        View::Cost => vec![
            bind("S", "sweep", "choose and run a sweep", [(Char('S'), Command::Menu(MenuKind::Sweep))]),
            bind("v", "switch", "this search, the sweep", [(Char('v'), Command::OtherPage)]),
            horizontal("iteration", "one iteration fewer, more"),
        ],
        View::Text => vec![
            bind("Enter", "search for it", "search for the selection", [(Enter, Command::Enter)]),
            bind("v", "select", "begin, drop a selection", [(Char('v'), Command::Select)]),
            next("next hit", "next hit (N: previous)"),
            go_to(),
            vertical("row", "one row"),
            horizontal("", "one letter"),
            strides("ten letters"),
            pages("a page"),
            brackets("previous, next record or line", |by| Action::Text(TextAction::Move(TextStride::Record, by))),
            ends("start, end of the text"),
        ],
    }
}

pub(super) fn everywhere() -> Vec<Binding> {
    let key = |keys: &'static str, help, command| bind(keys, "", help, keys.chars().map(Char).zip([command]));
    let views = ('1'..).zip(View::ALL).map(|(digit, view)| (Char(digit), Act(Action::Show(view))));
    vec![
        bind("1-6 Tab", "", "choose a view", views.chain(pair(&[Tab], &[BackTab], Command::NextView))),
        bind("Enter", "", "take what the view offers", [(Enter, Command::Enter)]),
        key("o", "open a file or a folder", Ask(Field::Open)),
        key("R", "recent files and patterns", Command::Menu(MenuKind::Recent)),
        bind("u U", "", "back a step, forward", [(Char('u'), Act(Action::Back)), (Char('U'), Act(Action::Forward))]),
        bind(
            "d D",
            "",
            "demos, the one on offer",
            [(Char('d'), Command::Menu(MenuKind::Demos)), (Char('D'), Command::Demo)],
        ),
        key("/", "type or paste a pattern", Ask(Field::Pattern)),
        key("P", "patterns from a file", Ask(Field::PatternFile)),
        key("T", "a range of the text as pattern", Ask(Field::PatternRange)),
        key("x", "take primers apart at spaces", Act(Action::SplitPattern)),
        bind(
            "+ -",
            "",
            "raise, lower k",
            pair(&[Char('+'), Char('=')], &[Char('-')], |by| Act(Action::Set(Setting::RaiseK(by)))),
        ),
        key("K", "type k", Ask(Field::K)),
        key("m", "edits or mismatches", Command::Metric),
        key("s", "strands", Command::Strands),
        key("e", "quantum or classical engine", Command::Engine),
        key("r", "reroll the seed", Act(Action::Reroll)),
        key("!", "find a seed that misses", Act(Action::SeekMiss)),
        key("O", "more options", Command::Menu(MenuKind::Options)),
        bind(", .", "hit", "previous, next hit", pair(&[Char('.')], &[Char(',')], Command::NextHit)),
        key("w", "export", Command::Menu(MenuKind::Export)),
        key("c", "the command for this view", Command::Repeat),
        bind("Esc", "", "cancel what is running", [(Esc, Act(Action::Cancel))]),
        bind(
            "a F5",
            "",
            "run the search again",
            [Char('a'), F(5)].map(|key| (key, Act(Action::Set(Setting::Unchanged)))),
        ),
        key("?", "this help", Command::Help),
        key("q", "quit (also Ctrl-C)", Act(Action::Quit)),
    ]
}

/// Where advice sends the user.
pub(super) fn locate(control: Control) -> Option<String> {
    Some(match control {
        Control::ReadAs(_) => format!("key O, {READ_AGAIN}"),
        Control::ReadPatternsAs(_) => format!("key O, {READ_PATTERNS_AS}"),
        Control::Iupac => format!("key O, {}", Switch::Iupac.label()),
        Control::ExactPart => format!("key O, {}", Field::ExactPart.label()),
        Control::ClassicalEngine => "key e".to_owned(),
        Control::MismatchMetric => "key m".to_owned(),
        _ => return None,
    })
}

pub(super) fn command(bench: &Workbench, key: KeyCode) -> Option<Command> {
    let mut commands = of_screen(bench).into_iter().chain(everywhere()).flat_map(|binding| binding.commands);
    commands.find(|(bound, _)| *bound == key).map(|(_, command)| command)
}
