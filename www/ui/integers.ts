/** Whole numbers as people type them. The command line reads the same forms. */

/** The analyser's limit. */
const MOST_DIGITS = 1000;
/** The suffixes of the JVM's `-Xss`, each with its power of 2. */
const SUFFIXES: Record<string, bigint> = { k: 10n, m: 20n, g: 30n };
const NUMBER = /^([-+]?)(\d+|\d{1,3}(?:,\d{3})+)(?:\.(\d+))?(?:e\+?(\d+))?([kmg])?$/;

/** `-12`, `1,000`, `2.5e6` or `64k` in decimal digits. Null for anything else. */
export function readInteger(typed: string): string | null {
  const match = NUMBER.exec(typed.trim().toLowerCase().replaceAll("_", "").replace("−", "-"));
  if (!match) return null;
  const [, sign, grouped = "", fraction = "", exponent = "", suffix = ""] = match;
  const whole = grouped.replaceAll(",", "");
  // `1.000` is a thousand to some readers, and `1,500k` is one and a half.
  const isScaled = exponent + suffix !== "";
  if (isScaled ? whole !== grouped : fraction !== "") return null;
  if (whole.length + Number(exponent) > MOST_DIGITS) return null;
  const scaled = (BigInt(whole + fraction) * 10n ** BigInt(exponent)) << (SUFFIXES[suffix] ?? 0n);
  const divisor = 10n ** BigInt(fraction.length);
  return scaled % divisor === 0n ? String((sign === "-" ? -scaled : scaled) / divisor) : null;
}
