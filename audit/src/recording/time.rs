//! The two ways in which a recording writes a moment, as milliseconds that can be compared.

fn number(text: &str) -> Option<i64> {
    text.parse::<u16>().ok().map(i64::from)
}

fn moment(year: i64, month: i64, day: i64, clock: &str) -> Option<i64> {
    // A year that begins in March ends with its leap day.
    let (year, month) = if month > 2 {
        (year, month - 3)
    } else {
        (year - 1, month + 9)
    };
    let days = year * 365 + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5 + day;
    let (clock, fraction) = clock.split_once('.').unwrap_or((clock, ""));
    let mut parts = clock.split(':');
    let mut seconds = 0;
    for _ in 0..3 {
        seconds = seconds * 60 + number(parts.next()?)?;
    }
    Some((days * 86_400 + seconds) * 1000 + number(format!("{fraction:0<3}").get(..3)?)?)
}

/// From `2026-03-14T09:26:53.589+01:00`.
pub fn of_entry(text: &str) -> Option<i64> {
    let (date, rest) = text.split_once(['T', ' '])?;
    let (clock, zone) = rest.split_at(rest.find(['Z', '+', '-']).unwrap_or(rest.len()));
    let digits = zone.replace(|c: char| !c.is_ascii_digit(), "");
    let offset = number(&format!("{digits:0<4}"))?;
    let ahead = (offset / 100 * 60 + offset % 100) * if zone.starts_with('-') { -1 } else { 1 };
    let mut date = date.split('-').map(number);
    Some(moment(date.next()??, date.next()??, date.next()??, clock)? - ahead * 60_000)
}

/// From `Thu, 01 Jan 1970 00:00:00 GMT`, or `Thu, 01-Jan-70 00:00:00 GMT`.
pub fn of_expiry(text: &str) -> Option<i64> {
    const MONTHS: [&str; 12] = [
        "jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec",
    ];
    let mut parts = text.rsplit(',').next()?.trim().split([' ', '-']);
    let (day, month, year) = (parts.next()?, parts.next()?, number(parts.next()?)?);
    let month = MONTHS
        .iter()
        .position(|it| month.eq_ignore_ascii_case(it))?;
    let century = match year {
        ..70 => 2000,
        70..100 => 1900,
        _ => 0,
    };
    moment(
        century + year,
        month as i64 + 1,
        number(day)?,
        parts.next()?,
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_moment_is_one_number_in_every_zone_and_form() {
        let moment = of_entry("2024-03-01T00:30:00Z").unwrap();
        assert_eq!(of_entry("2024-02-29T19:00:00.000-05:30"), Some(moment));
        assert_eq!(
            of_entry("2024-03-01T01:30:00.0429+01:00"),
            Some(moment + 42)
        );
        assert_eq!(of_expiry("Fri, 01 Mar 2024 00:30:00 GMT"), Some(moment));
        assert_eq!(of_expiry("Friday, 01-Mar-24 00:30:00 GMT"), Some(moment));
        assert_eq!(of_entry("yesterday"), None);
    }
}
