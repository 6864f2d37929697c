/** Ends a command with its message, which says what to do, and no stack trace. */
export class Failure extends Error {}

/** The code of a system error, such as ENOENT. */
export const codeOf = (thrown: unknown): string | undefined => (thrown as NodeJS.ErrnoException | undefined)?.code;
