import type { Location } from '../../../server/src/ide/graph';
import type { GraphResult } from '../../../server/src/lsp/protocol';

export interface ToView {
  readonly result?: GraphResult;
  readonly passIndex: number;
}

export type FromView =
  | { readonly kind: 'ready' }
  | { readonly kind: 'selectPass'; readonly passIndex: number }
  | { readonly kind: 'reveal'; readonly source: Location; readonly keepFocus: boolean };
