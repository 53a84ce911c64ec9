import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CompilerState, Extractor, ExtractorConfig, ExtractorLogLevel } from '@microsoft/api-extractor';
import type { EntryPoint, Package } from '../workspace.js';

function configure({ folder }: Package, entryPoints: EntryPoint[], types: string, scratch: string) {
  return ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: join(folder, 'package.json'),
    configObject: {
      projectFolder: folder,
      mainEntryPointFilePath: types,
      newlineKind: 'lf',
      compiler: {
        overrideTsconfig: {
          compilerOptions: { strict: true, module: 'NodeNext', lib: ['ES2023', 'DOM'], types: [] },
          files: entryPoints.map((entryPoint) => entryPoint.types),
        },
      },
      apiReport: {
        enabled: true,
        reportFileName: 'report',
        reportFolder: scratch,
        reportTempFolder: join(scratch, 'draft'),
        // A type that a signature uses is part of the promise, whether or not it is exported.
        includeForgottenExports: true,
      },
      messages: {
        compilerMessageReporting: { default: { logLevel: ExtractorLogLevel.Error } },
        extractorMessageReporting: { default: { logLevel: ExtractorLogLevel.None } },
        tsdocMessageReporting: { default: { logLevel: ExtractorLogLevel.None } },
      },
    },
  });
}

/** API Extractor's declarations, without its heading and the release tags that this project does not use. */
function declarationsOf(report: string): string[] {
  return report
    .slice(report.indexOf('```ts') + '```ts'.length, report.lastIndexOf('```'))
    .replace(/^ *\/\/ (@public.*|\(undocumented\)|\(No @packageDocumentation.*)\n/gm, '')
    .trim()
    .split(/\n{2,}/);
}

function extract(item: Package): { specifier: string; declarations: string[] }[] {
  const scratch = mkdtempSync(join(tmpdir(), 'lcm-api-'));
  try {
    let compilerState: CompilerState | undefined;
    return item.entryPoints.map(({ specifier, types }) => {
      const config = configure(item, item.entryPoints, types, scratch);
      compilerState ??= CompilerState.create(config);
      const { succeeded } = Extractor.invoke(config, {
        compilerState,
        localBuild: true,
        messageCallback(message) {
          message.handled = message.logLevel !== ExtractorLogLevel.Error;
        },
      });
      if (!succeeded) throw new Error(`API Extractor could not read ${specifier}`);
      const report = readFileSync(join(scratch, 'report.api.md'), 'utf8');
      return { specifier, declarations: declarationsOf(report) };
    });
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

/**
 * One Markdown section for each entry point of a built library. A declaration without `export` is one that a
 * signature uses and no entry point exports.
 */
export function libraryReport(item: Package): string[] {
  const sections = extract(item);
  const all = new Set(sections.flatMap(({ declarations }) => declarations));
  const shown = new Set<string>();
  return sections.map(({ specifier, declarations }) => {
    const own = declarations.filter(
      (text) => /^(export|import) /.test(text) || !(all.has(`export ${text}`) || shown.has(text)),
    );
    for (const text of own) shown.add(text);
    return `## ${specifier}\n\n\`\`\`ts\n${own.join('\n\n')}\n\`\`\``;
  });
}
