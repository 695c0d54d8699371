import type { Wiring } from '@maxiter/core/internal';
import { originalOf, type TreeNode, type View, viewsByFile, viewsOf } from '../inspect/wire.ts';
import { isInstalled } from '../project.ts';
import { callsOf, keyOf, textOf } from '../syntax.ts';
import { readText } from '../text-file.ts';
import { type Finding, findingOf } from './finding.ts';
import { type Reference, referencesInCode, referencesInView } from './references.ts';
import { innermost, placeOf, type Source } from './sources.ts';

/** Looks up the names that code and views give as plain strings, as a request would. */
export class NameCheck {
  /** The view files that some name led to. */
  readonly used = new Set<string>();
  readonly #wiring: Wiring;

  constructor(wiring: Wiring) {
    this.#wiring = wiring;
  }

  ofViews(): Finding[] {
    const wiring = this.#wiring;
    return [
      ...wiring.nodes.flatMap((node) => viewsOf(wiring, node).compileAll().map(findingOf)),
      ...[...viewsByFile(wiring).values()].flatMap((views) => this.#ofFile(views)),
    ];
  }

  ofCode(sources: Source[]): Finding[] {
    const { nodes } = this.#wiring;
    const defined = Map.groupBy(sources, ({ folder }) => folder);
    const roots = nodes.map(({ folder }) => folder);
    return [...defined].flatMap(([folder, files]) => {
      const names = files.flatMap(moduleNamesIn);
      return files.flatMap((source) => {
        // Several modules may share a folder, and a file does not say whose it is.
        const root = innermost([folder, ...roots], source.file);
        const owners = nodes.filter(
          (node) =>
            node.folder === root || (root === folder && names.includes(node.definition.name)),
        );
        const modules = [...Map.groupBy(owners, ({ module }) => module).values()];
        return referencesInCode(source).flatMap((reference) => {
          const faults = modules.map((instances) =>
            instances.map((node) => this.#faultOf(node, reference)).find(Boolean),
          );
          const place = faults.every(Boolean) && faults[0] && placeOf(source, reference.offset);
          return place ? { ...faults.at(-1)!, ...place } : [];
        });
      });
    });
  }

  #ofFile(views: View[]): Finding[] {
    const faults = [...Map.groupBy(views, ({ name }) => name).values()].map((alike) =>
      alike.flatMap((view) => this.#ofView(view)),
    );
    if (views.some(originalOf)) return faults.flat();
    // A new view in a child's folder may be meant for the child or for its parent.
    return faults.reduce((fewest, each) => (each.length < fewest.length ? each : fewest));
  }

  #ofView(view: View): Finding[] {
    let text: string;
    try {
      text = readText(view.file).replace(/\r\n?/g, '\n');
    } catch {
      // `compileAll` reports it.
      return [];
    }
    return referencesInView(text).flatMap((reference) => {
      const fault = this.#faultOf(view.owner.node, reference, view);
      // Nobody can mend or waive a line of an installed module.
      const place =
        fault && !isInstalled(view.file) && placeOf({ file: view.file, text }, reference.offset);
      return place ? { ...fault, ...place } : [];
    });
  }

  #faultOf(node: TreeNode, { kind, name }: Reference, view?: View): Finding | undefined {
    const colon = name.indexOf(':');
    const instance = colon === -1 ? undefined : name.slice(0, colon);
    // Code may ask first whether an optional import is there.
    if (node.absent.some(({ definition }) => definition.name === instance)) return undefined;
    // The app wrote its overrides, so they may use its names.
    const from = instance && view?.owner.override && node.root.named(instance) ? node.root : node;
    try {
      if (kind === 'view') {
        const views = viewsOf(this.#wiring, instance === undefined ? from : from.reach(instance));
        this.used.add(views.find(name.slice(colon + 1), view).file);
        return undefined;
      }
      const action = this.#wiring.scopeOf(from).find(name);
      if (kind === 'embed' && !action.embeddable) {
        return {
          code: 'MX_EMBED_UNSAFE',
          message: `"${action.name}" cannot be embedded, since showing a page must change nothing.`,
          fix: 'Embed a get or action target.',
        };
      }
      // A module that is mounted without URLs has pages that never run.
      const { routes, declaredRoutes } = action;
      const known = this.#wiring.scopeOf(node).served ? routes : declaredRoutes;
      if (kind !== 'url' || known.length > 0) return undefined;
      return {
        code: 'MX_ACTION_NO_URL',
        message: `"${action.name}" has no URL.`,
        fix: 'Give it a route, or reach it with embed() or ctx.call().',
      };
    } catch (error) {
      return findingOf(error);
    }
  }
}

const moduleNamesIn = ({ program }: Source) =>
  callsOf(program, 'defineModule').flatMap(({ arguments: [definition] }) =>
    definition?.type === 'ObjectExpression'
      ? definition.properties.flatMap((each) =>
          each.type === 'Property' && keyOf(each) === 'name' ? textOf(each.value) : [],
        )
      : [],
  );
