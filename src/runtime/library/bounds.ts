/** What is wrong with a value that is out of its bounds. They are rounded only if the value may have been. */
export function rangeComplaint(value: number | bigint, min: number | bigint, max: number | bigint): string | false {
  const fits = typeof value === "bigint" ? value >= min && value <= max : value >= Number(min) && value <= Number(max);
  return !fits && `${value} is out of range: it must be between ${min} and ${max}.`;
}
