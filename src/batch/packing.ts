/**
 * A list of plain values, stored by column. Copying, sending and keying one array of numbers costs next to nothing,
 * where each small object costs microseconds.
 */
export type Packed =
  | { readonly kind: "same"; readonly value: unknown }
  | { readonly kind: "numbers"; readonly numbers: Float64Array }
  | { readonly kind: "list"; readonly values: readonly unknown[] }
  /** Objects or arrays of one shape: the first of them, and the fields in which they differ. */
  | { readonly kind: "records"; readonly first: Fields; readonly varying: Readonly<Record<string, Packed>> }
  /** Values of several shapes: the group that each is in, and each group's values. */
  | { readonly kind: "groups"; readonly groupOf: Uint8Array; readonly groups: readonly Packed[] };

type Fields = Record<string, unknown>;

/** A group's number is one byte. */
export const MOST_PACKED = 256;
/** A longer array is left as it is. */
const MOST_FIELDS = 64;

const isRecord = (value: unknown): value is Fields =>
  typeof value === "object" &&
  value !== null &&
  (Array.isArray(value) ? value.length <= MOST_FIELDS : Object.getPrototypeOf(value) === Object.prototype);

/** Records of one shape, gathered field by field. A field gets a column only once it has differed from the first record's. */
class Columns {
  private count = 1;
  private readonly keys: readonly string[];
  private readonly firsts: readonly unknown[];
  private readonly columns: (unknown[] | undefined)[];

  constructor(private readonly first: Fields) {
    this.keys = Object.keys(first);
    this.firsts = Object.values(first);
    this.columns = this.keys.map(() => undefined);
  }

  /** False if the record has another shape. Whatever was set of it by then, the next one overwrites. */
  add(record: Fields): boolean {
    const { keys } = this;
    let field = 0;
    if (Array.isArray(record)) {
      if (!Array.isArray(this.first) || record.length !== keys.length) return false;
      for (; field < keys.length; field++) this.set(field, record[field]);
    } else {
      if (Array.isArray(this.first)) return false;
      // Within for-in a field is read by its place, several times as fast as by its name.
      for (const key in record) {
        if (key !== keys[field]) return false;
        this.set(field++, record[key]);
      }
      if (field < keys.length) return false;
    }
    this.count++;
    return true;
  }

  private set(field: number, value: unknown): void {
    let column = this.columns[field];
    if (!column) {
      if (Object.is(value, this.firsts[field])) return;
      column = this.columns[field] = new Array<unknown>(MOST_PACKED).fill(this.firsts[field]);
    }
    column[this.count] = value;
  }

  packed(): Packed {
    const { first, keys, count } = this;
    const varying: Record<string, Packed> = {};
    this.columns.forEach((column, field) => {
      const packed = column && pack(column.slice(0, count));
      if (packed && packed.kind !== "same") varying[keys[field]] = packed;
    });
    return Object.keys(varying).length > 0 ? { kind: "records", first, varying } : { kind: "same", value: first };
  }
}

function packGroups(values: readonly unknown[]): Packed {
  const groupOf = new Uint8Array(values.length);
  const members: (Columns | unknown[])[] = [];
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    const record = isRecord(value) ? value : undefined;
    let group = 0;
    for (; group < members.length; group++) {
      const member = members[group];
      if (member instanceof Columns ? record && member.add(record) : !record && member.push(value)) break;
    }
    if (group === members.length) members.push(record ? new Columns(record) : [value]);
    groupOf[row] = group;
  }
  const groups = members.map((member): Packed =>
    member instanceof Columns ? member.packed() : { kind: "list", values: member },
  );
  return groups.length === 1 ? groups[0] : { kind: "groups", groupOf, groups };
}

/** Takes from 1 to `MOST_PACKED` values. */
export function pack(values: readonly unknown[]): Packed {
  const [first] = values;
  let isSame = true;
  let isNumeric = true;
  for (let row = 0; row < values.length; row++) {
    isSame &&= Object.is(values[row], first);
    isNumeric &&= typeof values[row] === "number";
  }
  if (isSame) return { kind: "same", value: first };
  return isNumeric ? { kind: "numbers", numbers: new Float64Array(values as number[]) } : packGroups(values);
}

function unpackRecords(first: Fields, varying: Readonly<Record<string, Packed>>, count: number): Fields[] {
  const records = new Array<Fields>(count);
  for (let row = 0; row < count; row++) records[row] = (Array.isArray(first) ? [...first] : { ...first }) as Fields;
  for (const key in varying) {
    const column = unpack(varying[key], count);
    for (let row = 0; row < count; row++) records[row][key] = column[row];
  }
  return records;
}

function unpackGroups(groupOf: Uint8Array, groups: readonly Packed[]): unknown[] {
  const counts = groups.map(() => 0);
  for (const group of groupOf) counts[group]++;
  const members = groups.map((packed, group) => unpack(packed, counts[group]));
  const values = new Array<unknown>(groupOf.length);
  for (let row = groupOf.length - 1; row >= 0; row--) values[row] = members[groupOf[row]][--counts[groupOf[row]]];
  return values;
}

/** The `count` values that were packed. They share whatever they have in common, so nobody may change one. */
export function unpack(packed: Packed, count: number): ArrayLike<unknown> {
  switch (packed.kind) {
    case "same":
      return new Array<unknown>(count).fill(packed.value);
    case "numbers":
      return packed.numbers;
    case "list":
      return packed.values;
    case "records":
      return unpackRecords(packed.first, packed.varying, count);
    case "groups":
      return unpackGroups(packed.groupOf, packed.groups);
  }
}

const bytesAsText = ({ buffer }: Uint8Array | Float64Array): string =>
  String.fromCharCode.apply(null, new Uint8Array(buffer) as unknown as number[]);

/** Text that is equal for two lists of one length only if their values are. Numbers go in as bytes, ten times as fast as digits. */
export function keyOf(packed: Packed): string {
  switch (packed.kind) {
    case "same":
      return `=${JSON.stringify(packed.value)};`;
    case "numbers":
      return `#${bytesAsText(packed.numbers)}`;
    case "list":
      return JSON.stringify(packed.values);
    case "records": {
      const fields = Object.entries(packed.varying).map(([key, column]) => `${key}:${keyOf(column)}`);
      return `(${JSON.stringify(packed.first)}${fields.join("")})`;
    }
    case "groups":
      return `<${bytesAsText(packed.groupOf)}${packed.groups.map(keyOf).join("")}>`;
  }
}
