import type { Rule } from '../rule';
import { attachmentLayoutRules } from './attachment-layouts';
import { densityMapRules } from './density-maps';
import { depthResolveRules } from './depth-resolves';
import { externalFormatRules } from './external-formats';
import { formatRules } from './formats';
import { indexRules } from './indices';
import { inputAspectRules } from './input-aspects';
import { layoutFeatureRules } from './layout-features';
import { loadOperationRules } from './load-operations';
import { multiviewRules } from './multiview';
import { orderingRules } from './ordering';
import { referenceLayoutRules } from './reference-layouts';
import { resolveRules } from './resolves';
import { sampleRules } from './samples';
import { shadingRateRules } from './shading-rate';
import { stencilLayoutRules } from './stencil-layouts';
import { subpassRules } from './subpasses';
import { tileShadingRules } from './tile-shading';
import { transferFunctionRules } from './transfer-function';

export const passRules: readonly Rule[] = [
  ...attachmentLayoutRules,
  ...densityMapRules,
  ...depthResolveRules,
  ...externalFormatRules,
  ...formatRules,
  ...indexRules,
  ...inputAspectRules,
  ...layoutFeatureRules,
  ...loadOperationRules,
  ...multiviewRules,
  ...orderingRules,
  ...referenceLayoutRules,
  ...resolveRules,
  ...sampleRules,
  ...shadingRateRules,
  ...stencilLayoutRules,
  ...subpassRules,
  ...tileShadingRules,
  ...transferFunctionRules,
];
