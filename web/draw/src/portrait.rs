//! The picture of a node. The usual cast of security stories gets faces; any other node is a device.

use crate::canvas::{Canvas, Point};

pub(crate) const SIZE: i32 = 52;

/// Each part is a class, and path commands from the portrait's centre.
type Parts = &'static [(&'static str, &'static str)];

const SHOULDERS: (&str, &str) = (
    "ink",
    "m-17 19c2-7 9-9 17-9s15 2 17 9a25.5 25.5 0 0 1-34 0z",
);
const FACE: (&str, &str) = ("face", "m-10-4a10 11 0 1 0 20 0a10 11 0 1 0-20 0");
const SMILE: (&str, &str) = ("feature", "m-4-4v.5m8-.5v.5m-7 5q3 2 6 0");

const LONG_HAIR: Parts = &[
    ("ink", "m-14 8c2-8-3-26 14-26s12 18 14 26z"),
    SHOULDERS,
    FACE,
    ("ink", "m-11-6c0-14 22-14 22 0q-6-1-9-6q-5 5-13 6z"),
    SMILE,
];
const SHORT_HAIR: Parts = &[
    SHOULDERS,
    FACE,
    ("ink", "m-11-5c-3-17 25-17 22 0l-3-5q-8 2-16 0z"),
    SMILE,
];
const DISGUISE: Parts = &[
    SHOULDERS,
    FACE,
    ("ink", "m-17-8v-3h7l2-9h16l2 9h7v3z"),
    ("ink", "m-9-6h18v2c0 5-8 5-8 0h-2c0 5-8 5-8 0z"),
    ("feature", "m-2 3q3 1 5-1"),
];
const DEVICE: Parts = &[
    ("face", "m-14-14h28v12h-28zm0 16h28v12h-28z"),
    ("feature", "m-9-8h.5m8 0h10m-18.5 16h.5m8 0h10"),
];

pub(crate) fn draw(canvas: &mut Canvas, name: &str, centre: Point) {
    let (class, parts) = match name {
        "Alice" | "Ann" | "Carol" | "Peggy" | "User" => ("portrait", LONG_HAIR),
        "Bob" | "Charlie" | "Dave" | "Trent" | "Victor" | "Customer" => ("portrait", SHORT_HAIR),
        "Eve" | "Mallory" | "Trudy" | "Attacker" | "Intruder" | "Thief" => {
            ("portrait villain", DISGUISE)
        }
        _ => ("portrait device", DEVICE),
    };
    let mut portrait = Canvas::default();
    portrait.circle("disc", centre, SIZE / 2);
    for (class, moves) in parts {
        portrait.shape(class, centre, moves);
    }
    canvas.group(class, portrait);
}
