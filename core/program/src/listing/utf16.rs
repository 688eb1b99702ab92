//! Java strings as Rust strings. A Java string is any UTF-16 units, so it may hold half a surrogate
//! pair, which no `char` can. Each such half is kept as one of Unicode's last 2,048 private
//! characters. Those characters themselves are kept as their two halves, so no two strings meet.

const FIRST_HALF: u32 = 0xd800;
const FIRST_STAND_IN: u32 = 0x10_f800;

pub(super) fn is_stand_in(character: char) -> bool {
    u32::from(character) >= FIRST_STAND_IN
}

pub(super) fn from_units(units: &[u16]) -> String {
    let stand_in = |half: u16| char::from_u32(u32::from(half) - FIRST_HALF + FIRST_STAND_IN);
    let mut text = String::new();
    for decoded in char::decode_utf16(units.iter().copied()) {
        match decoded {
            Ok(character) if is_stand_in(character) => {
                text.extend(character.encode_utf16(&mut [0; 2]).iter().flat_map(|&it| stand_in(it)))
            }
            Ok(character) => text.push(character),
            Err(half) => text.extend(stand_in(half.unpaired_surrogate())),
        }
    }
    text
}

pub(crate) fn to_units(text: &str) -> Vec<u16> {
    let mut units = Vec::new();
    for character in text.chars() {
        match u32::from(character).checked_sub(FIRST_STAND_IN) {
            Some(half) => units.push((FIRST_HALF + half) as u16),
            None => units.extend_from_slice(character.encode_utf16(&mut [0; 2])),
        }
    }
    units
}

#[test]
fn any_units_come_back() {
    let some = [0x41, 0xd800, 0xd83d, 0xdbfe, 0xdbff, 0xdc00, 0xde00, 0xdfff, 0xfffd];
    for units in some.iter().flat_map(|&a| some.map(|b| some.map(|c| [a, b, c]))).flatten() {
        assert_eq!(to_units(&from_units(&units)), units);
    }
    assert_eq!(from_units(&[0x41, 0xd83d, 0xde00]), "A😀");
}
