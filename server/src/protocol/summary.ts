/** A type is chosen only if every value survives a trip through it, so `007` is a string. */
export type ValueType = 'integer' | 'decimal' | 'boolean' | 'date' | 'dateTime' | 'string';
