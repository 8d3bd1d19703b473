export { compileLess, type CompiledLess, type CompileOptions } from './compile.js';
export { convertLessProject, type LessOutput, type LessProjectRequest, type LessProjectResult } from './project.js';
export { translateLess, type TranslateOptions } from './translate.js';
