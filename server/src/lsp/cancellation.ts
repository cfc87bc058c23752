import { LSPErrorCodes, ResponseError, type CancellationToken } from 'vscode-languageserver';

export function cancellation(): ResponseError {
  return new ResponseError(LSPErrorCodes.RequestCancelled, 'The request was cancelled.');
}

/** Aborts with LSP's RequestCancelled. */
export function signalOf(token: CancellationToken): AbortSignal {
  if (token.isCancellationRequested) return AbortSignal.abort(cancellation());
  if (!signals.has(token)) {
    const controller = new AbortController();
    token.onCancellationRequested(() => controller.abort(cancellation()));
    signals.set(token, controller.signal);
  }
  return signals.get(token)!;
}

/** One token may serve thousands of runs, which need only one listener. */
const signals = new WeakMap<CancellationToken, AbortSignal>();
