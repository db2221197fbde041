/** The formats. Each takes all that looks like one, so that it never stops in a number, and then checks that. */
import { isIPv4, isIPv6 } from "node:net";

export interface Format {
  description: string;
  pattern: RegExp;
  isValid: (match: RegExpExecArray) => boolean;
}

const DATE = String.raw`(?<date>\d{4}-\d\d-\d\d)`;
const TIME = String.raw`(?<hour>\d\d):(?<minute>\d\d)(:(?<second>\d\d)([.,]\d+)?)?`;
const ZONE = String.raw`Z|[+-](?<zoneHour>\d\d)(:?(?<zoneMinute>\d\d))?`;

const NAME = String.raw`[\p{L}\p{M}\p{N}_~\-]`;
const ESCAPE = String.raw`%\p{AHex}{2}`;
const urlText = (also: string) => `(${NAME}|${ESCAPE}|[.!$&'()*+,;=${also}])*`;
const URL_PARTS = [
  String.raw`(?<scheme>[a-zA-Z][a-zA-Z\d+.\-]*)://`,
  `(?<user>${urlText(":")}@)?`,
  String.raw`(\[(?<address>[\p{AHex}:.]*)\]|(?<host>(${NAME}|${ESCAPE})+(\.${NAME}+)*))?`,
  String.raw`(?<port>(:\d+)*)`,
  `(?<path>/${urlText(":@/")})?`,
  String.raw`(\?${urlText(":@/?")})?(#${urlText(":@/?")})?`,
  "(?<badEscape>%)?",
];

export const FORMATS: Record<string, Format> = {
  ipv4: { description: "IPv4 address", pattern: /\d+(\.\d+)*/y, isValid: ([text]) => isIPv4(text) },
  ipv6: {
    description: "IPv6 address",
    pattern: /(::|:?[\da-f]|\.\d)+/iy,
    isValid: ([text]) => isIPv6(text),
  },
  mac: {
    description: "MAC address",
    pattern: /[\da-f]+([:-])[\da-f]+(\1[\da-f]+)*/iy,
    isValid: ([text]) => groupSizes(text) === "2,2,2,2,2,2",
  },
  uuid: {
    description: "UUID",
    pattern: /[\da-f]+(-[\da-f]+){4}/iy,
    isValid: ([text]) => groupSizes(text) === "8,4,4,4,12",
  },
  isoDate: { description: "date", pattern: new RegExp(`${DATE}(?!\\d)`, "y"), isValid: ([text]) => isDate(text) },
  isoDateTime: {
    description: "date and time",
    pattern: new RegExp(String.raw`${DATE}[T ]${TIME}(${ZONE})?(?<more>[:+-]?\d)?`, "iy"),
    isValid: isDateTime,
  },
  url: { description: "URL", pattern: new RegExp(URL_PARTS.join(""), "uy"), isValid: isUrl },
};

function groupSizes(text: string): string {
  return String(text.split(/[:-]/).map(({ length }) => length));
}

/** `Date` moves a day that the month does not have into the next month. */
function isDate(text: string): boolean {
  return new Date(text).toJSON()?.startsWith(text) ?? false;
}

function isDateTime({ groups }: RegExpExecArray): boolean {
  const highest = { hour: 23, minute: 59, second: 60, zoneHour: 23, zoneMinute: 59 };
  const isInRange = Object.entries(highest).every(([field, most]) => Number(groups![field] ?? 0) <= most);
  return isDate(groups!.date!) && isInRange && !groups!.more;
}

function isUrl({ groups }: RegExpExecArray): boolean {
  const { scheme, user, address, host, port, path, badEscape } = groups!;
  if (badEscape || (port && !(/^:\d{1,5}$/.test(port) && Number(port.slice(1)) <= 65535))) return false;
  if (address !== undefined) return isIPv6(address);
  return Boolean(host || (path && !user && !port && !/^(http|ws|ftp)s?$/i.test(scheme!)));
}
