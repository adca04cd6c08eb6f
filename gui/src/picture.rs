//! Pictures of the view, without the bars around it.

use std::io::{self, Write};
use std::sync::mpsc::{self, Receiver};

use egui::{ColorImage, Context, Rect};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Destination {
    File,
    Clipboard,
}

#[derive(Default)]
pub enum Camera {
    #[default]
    Idle,
    /// The menu that asked for the picture is still in this frame.
    Aimed(Destination),
    Ready(Destination),
    Exposed(Destination, Receiver<ColorImage>),
}

impl Camera {
    pub fn aim(&mut self, destination: Destination) {
        *self = Self::Aimed(destination);
    }

    /// Takes one step in each frame, and at last gives the picture of `view`.
    pub fn advance(&mut self, context: &Context, view: Rect) -> Option<(Destination, ColorImage)> {
        match *self {
            Self::Idle => {}
            Self::Aimed(destination) => *self = Self::Ready(destination),
            Self::Ready(destination) => {
                let (sender, receiver) = mpsc::channel();
                let (woken, scale) = (context.clone(), context.pixels_per_point());
                context.request_screenshot(move |window| {
                    let [width, height] = window.size;
                    let corner = |at: egui::Pos2| [width.min((at.x * scale) as _), height.min((at.y * scale) as _)];
                    let ([left, top], [right, bottom]) = (corner(view.min), corner(view.max));
                    let _ = sender.send(window.region_by_pixels([left, top], [right - left, bottom - top]));
                    woken.request_repaint();
                });
                *self = Self::Exposed(destination, receiver);
            }
            Self::Exposed(destination, ref receiver) => {
                let picture = receiver.try_recv().ok()?;
                *self = Self::Idle;
                context.request_repaint();
                return Some((destination, picture));
            }
        }
        None
    }
}

pub fn write_png(picture: &ColorImage, out: &mut dyn Write) -> io::Result<()> {
    let mut encoder = png::Encoder::new(out, picture.width() as u32, picture.height() as u32);
    encoder.set_color(png::ColorType::Rgb);
    let bytes: Vec<u8> = picture.pixels.iter().flat_map(|pixel| [pixel.r(), pixel.g(), pixel.b()]).collect();
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&bytes)?;
    Ok(writer.finish()?)
}
