// What the kernel asks of JavaScript: see ../instance.ts and ../name-resolver.ts. Any call may end the scan.

export declare function learnSpelling(start: usize, end: usize): i32;
export declare function costOfReference(spelling: i32): f64;
export declare function spend(characters: f64): void;
export declare function nameOfInstruction(spelling: i32): i32;
export declare function noteAttribute(spelling: i32, start: usize, end: usize): bool;
export declare function scopeInside(outer: i32): i32;
export declare function nameOfElement(spelling: i32): i32;
export declare function nameOfAttribute(spelling: i32): i32;
export declare function claimOf(nameId: i32): i32;
export declare function endEarlierElement(element: i32, subtreeEnd: i32, end: i32): void;
declare function throwUnsure(): void;

/** V8 keeps values in registers only if it sees that the call does not return. */
export function giveUp(): void {
  throwUnsure();
  unreachable();
}
