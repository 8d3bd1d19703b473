export type { CompileContext, HostResult, LoadedSource, Plugin, Transformed } from './host/plugin.js';
