import { definerOf } from './component.js';
import type { Sink, Source } from './connector.js';
import type { Inspector, Parser, Preparser, Renderer } from './processor.js';

export const defineSource = definerOf<Source>();
export const defineInspector = definerOf<Inspector>();
export const definePreparser = definerOf<Preparser>();
export const defineParser = definerOf<Parser>();
export const defineRenderer = definerOf<Renderer>();
export const defineSink = definerOf<Sink>();
