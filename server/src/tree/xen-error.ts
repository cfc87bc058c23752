/** A failure that the user can mend. Its message is shown as it is; anything else that is thrown is a bug. */
export class XenError extends Error {
  override name = 'XenError';
}
