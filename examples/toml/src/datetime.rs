//! Dates and times. The lexer has checked their form, so each field is at a known place.

use crate::Error;

/// A date, a time or both. Only both together can have an offset.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Datetime {
    pub date: Option<Date>,
    pub time: Option<Time>,
    /// Minutes east of UTC.
    pub offset: Option<i16>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Date {
    pub year: u16,
    pub month: u8,
    pub day: u8,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Time {
    pub hour: u8,
    pub minute: u8,
    pub second: u8,
    /// Any further digits are dropped.
    pub nanosecond: u32,
}

pub(crate) fn local_date(text: &str) -> Result<Datetime, Error> {
    Ok(Datetime { date: Some(date(text)?), time: None, offset: None })
}

pub(crate) fn local_time(text: &str) -> Result<Datetime, Error> {
    Ok(Datetime { date: None, time: Some(time(text)?), offset: None })
}

pub(crate) fn date_time(text: &str) -> Result<Datetime, Error> {
    let clock = &text["1979-05-27T".len()..];
    let (clock, zone) = clock.split_at(clock.find(['Z', 'z', '+', '-']).unwrap_or(clock.len()));
    Ok(Datetime { date: Some(date(text)?), time: Some(time(clock)?), offset: offset(zone)? })
}

fn date(text: &str) -> Result<Date, Error> {
    let year = u16::from(two_digits(text, 0)) * 100 + u16::from(two_digits(text, 2));
    let month = two_digits(text, 5);
    let day = two_digits(text, 8);
    let is_leap_year = year.is_multiple_of(4) && (!year.is_multiple_of(100) || year.is_multiple_of(400));
    let days_in_month = match month {
        1 | 3 | 5 | 7 | 8 | 10 | 12 => 31,
        4 | 6 | 9 | 11 => 30,
        2 => 28 + u8::from(is_leap_year),
        _ => 0,
    };
    if (1..=days_in_month).contains(&day) { Ok(Date { year, month, day }) } else { Err(Error::Range("date")) }
}

fn time(text: &str) -> Result<Time, Error> {
    let hour = two_digits(text, 0);
    let minute = two_digits(text, 3);
    let second = two_digits(text, 6);
    // A leap second is number 60.
    if hour > 23 || minute > 59 || second > 60 {
        return Err(Error::Range("time"));
    }
    let fraction = text.get("07:32:00.".len()..).unwrap_or_default();
    let nine_digits = fraction.bytes().chain(std::iter::repeat(b'0')).take(9);
    let nanosecond = nine_digits.fold(0, |value, digit| value * 10 + u32::from(digit - b'0'));
    Ok(Time { hour, minute, second, nanosecond })
}

fn offset(text: &str) -> Result<Option<i16>, Error> {
    let sign = match text.as_bytes().first() {
        None => return Ok(None),
        Some(b'+') => 1,
        Some(b'-') => -1,
        Some(_) => return Ok(Some(0)),
    };
    let hours = i16::from(two_digits(text, 1));
    let minutes = i16::from(two_digits(text, 4));
    if hours > 23 || minutes > 59 { Err(Error::Range("offset")) } else { Ok(Some(sign * (hours * 60 + minutes))) }
}

fn two_digits(text: &str, at: usize) -> u8 {
    let digits = &text.as_bytes()[at..at + 2];
    (digits[0] - b'0') * 10 + (digits[1] - b'0')
}
