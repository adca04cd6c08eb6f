//! Fonts and colours. Meaning rests on blue against vermilion, never on red against green, and on shapes as well.

use std::sync::Arc;

use egui::{
    Color32, Context, CornerRadius, FontData, FontDefinitions, FontFamily, FontId, IconData, Margin, Stroke, Style,
    TextStyle, Theme, Ui, vec2,
};

pub struct Palette {
    pub paper: Color32,
    /// The bars around the view.
    pub chrome: Color32,
    pub control: Color32,
    pub line: Color32,
    pub ink: Color32,
    pub quiet: Color32,
    pub accent: Color32,
    pub selection: Color32,
    /// Edits, and the red components that they cause.
    pub edit: Color32,
    pub good: Color32,
    /// Whatever is chosen on a track.
    pub lit: Color32,
    /// The letters that a mask keeps besides the red ones.
    pub cover: Color32,
    /// For telling blocks, alignments and curves apart. None is near `edit` or `lit`.
    series: [Color32; 7],
}

const fn rgb(hex: u32) -> Color32 {
    Color32::from_rgb((hex >> 16) as u8, (hex >> 8) as u8, hex as u8)
}

const LIGHT: Palette = Palette {
    paper: rgb(0xffffff),
    chrome: rgb(0xf3f4f6),
    control: rgb(0xe4e7eb),
    line: rgb(0xd3d8df),
    ink: rgb(0x1d2430),
    quiet: rgb(0x626c7a),
    accent: rgb(0x1668b0),
    selection: rgb(0xd6e7f8),
    edit: rgb(0xcc3d0e),
    good: rgb(0x0a7558),
    lit: rgb(0xd99400),
    cover: rgb(0x14559a),
    series: [rgb(0x2b7bc4), rgb(0x159a84), rgb(0x8460c4), rgb(0x7f942c), rgb(0x1fa3c4), rgb(0xb85fa8), rgb(0x4a58c8)],
};

const DARK: Palette = Palette {
    paper: rgb(0x1b1f26),
    chrome: rgb(0x242932),
    control: rgb(0x343b47),
    line: rgb(0x3d4552),
    ink: rgb(0xe3e7ed),
    quiet: rgb(0x9aa4b2),
    accent: rgb(0x62aef0),
    selection: rgb(0x26456a),
    edit: rgb(0xff7a4d),
    good: rgb(0x4cc9a2),
    lit: rgb(0xffd23f),
    cover: rgb(0x8cc4f7),
    series: [rgb(0x62aef0), rgb(0x3fc4ab), rgb(0xb094ec), rgb(0xadc25a), rgb(0x58d0ea), rgb(0xdc92cf), rgb(0x8691f5)],
};

impl Palette {
    pub fn of(ui: &Ui) -> &'static Self {
        if ui.visuals().dark_mode { &DARK } else { &LIGHT }
    }

    pub fn series(&self, index: usize) -> Color32 {
        self.series[index % self.series.len()]
    }

    /// A colour thinned with the background, for ink to be read on.
    pub fn tint(&self, colour: Color32, strength: f32) -> Color32 {
        self.paper.lerp_to_gamma(colour, strength)
    }

    pub fn rule(&self) -> Stroke {
        Stroke::new(1.0, self.line)
    }
}

pub const BODY: FontId = FontId::proportional(13.0);
pub const SMALL: FontId = FontId::proportional(11.0);
pub const MONO: FontId = FontId::monospace(13.0);
/// The letters of an alignment, each in a column of its own.
pub const LETTERS: FontId = FontId::monospace(15.0);
/// The space between a panel's edge and its content.
pub const MARGIN: Margin = Margin::symmetric(14, 10);

pub fn bold(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name("bold".into()))
}

/// Sets the fonts and both themes. Call it before the first frame.
pub fn install(context: &Context) {
    let mut fonts = FontDefinitions::default();
    let faces =
        [("sans", dejavu::sans::regular()), ("bold", dejavu::sans::bold()), ("mono", dejavu::sans_mono::regular())];
    fonts.font_data.extend(faces.map(|(name, bytes)| (name.to_owned(), Arc::new(FontData::from_static(bytes)))));
    let others = fonts.families.get(&FontFamily::Proportional).cloned().unwrap_or_default();
    for (family, first) in [(BODY.family, "sans"), (bold(0.0).family, "bold"), (MONO.family, "mono")] {
        fonts.families.insert(family, [first, "sans"].map(String::from).into_iter().chain(others.clone()).collect());
    }
    context.set_fonts(fonts);
    context.style_mut_of(Theme::Light, |style| dress(style, &LIGHT));
    context.style_mut_of(Theme::Dark, |style| dress(style, &DARK));
    context.options_mut(|options| options.fallback_theme = Theme::Light);
}

fn dress(style: &mut Style, palette: &Palette) {
    let styles = [TextStyle::Small, TextStyle::Body, TextStyle::Button, TextStyle::Monospace, TextStyle::Heading];
    style.text_styles = styles.into_iter().zip([SMALL, BODY, BODY, MONO, bold(15.0)]).collect();
    style.animation_time = 0.0;
    style.interaction.tooltip_delay = 0.25;
    style.spacing.item_spacing = vec2(8.0, 6.0);
    style.spacing.button_padding = vec2(8.0, 3.0);
    style.spacing.interact_size.y = 23.0;
    style.spacing.slider_width = 180.0;
    style.spacing.slider_rail_height = 5.0;
    style.spacing.tooltip_width = 420.0;
    style.spacing.scroll = egui::style::ScrollStyle::solid();

    let visuals = &mut style.visuals;
    // A blinking cursor would have an idle window redrawn twice a second.
    visuals.text_cursor.blink = false;
    visuals.text_cursor.stroke.color = palette.accent;
    (visuals.panel_fill, visuals.window_fill, visuals.extreme_bg_color) =
        (palette.chrome, palette.paper, palette.paper);
    (visuals.window_stroke, visuals.weak_text_color) = (palette.rule(), Some(palette.quiet));
    (visuals.hyperlink_color, visuals.error_fg_color) = (palette.accent, palette.edit);
    (visuals.selection.bg_fill, visuals.selection.stroke.color) = (palette.selection, palette.accent);
    visuals.handle_shape = egui::style::HandleShape::Circle;
    let widgets = &mut visuals.widgets;
    for (state, fill, edge) in [
        (&mut widgets.noninteractive, palette.chrome, palette.line),
        (&mut widgets.inactive, palette.control, palette.line),
        (&mut widgets.hovered, palette.line, palette.quiet),
        (&mut widgets.active, palette.selection, palette.accent),
        (&mut widgets.open, palette.control, palette.line),
    ] {
        (state.bg_fill, state.weak_bg_fill, state.bg_stroke) = (fill, fill, Stroke::new(1.0, edge));
        (state.fg_stroke.color, state.corner_radius, state.expansion) = (palette.ink, CornerRadius::same(3), 0.0);
    }
}

/// Two rows of letters, one of which differs.
pub fn icon() -> IconData {
    const SIDE: u32 = 64;
    let pixel = |index: u32| match (index % SIDE, index / SIDE) {
        (26..38, 35..52) => DARK.edit,
        (10..22 | 26..38 | 42..54, 12..29 | 35..52) => Color32::WHITE,
        _ => LIGHT.accent,
    };
    IconData { rgba: (0..SIDE * SIDE).flat_map(|index| pixel(index).to_array()).collect(), width: SIDE, height: SIDE }
}
