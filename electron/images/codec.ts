// The native codec. Importing it would have Node scan its whole loader for the names that it exports, which is slow.
import { createRequire } from 'node:module';
import type * as Codec from '@napi-rs/image';

export type Metadata = Codec.Metadata;
export type Transformer = Codec.Transformer;
export const { CompressionType, FilterType, Transformer } = createRequire(import.meta.url)(
  '@napi-rs/image',
) as typeof Codec;
