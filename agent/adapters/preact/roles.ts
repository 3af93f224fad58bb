// What a node is for, where a model or @preact/signals says more than the core's constructors do.
import type { NodeOptions, ReportedNode, Reporter, Site } from '../../adapter.ts'
import { afterThisTurn } from '../../platform.ts'
import { originalName } from '../../sites.ts'
import type { TrackedNode } from '../../tracked-node.ts'
import { givenName, type Node, type VNode } from './private-fields.ts'

export function trackRoles(report: Reporter) {
  /** Of the node that is about to be created. */
  let next: (Partial<NodeOptions> & { binding?: string }) | undefined
  let parentComponent: ReportedNode | undefined
  let componentType: unknown
  let componentSite: Site | undefined
  /** A component's effect first runs a placeholder, which is no render. */
  let placeholder: Node | undefined
  /** What comes before `{signal}` in the name of each DOM binding. */
  const bindings = new WeakMap<ReportedNode, string>()
  /** The record of each component's last render in this turn, by its id. */
  const renders = new Map<number, number>()
  const hookSites = new WeakMap<object, Site>()

  function create(target: Node, options: NodeOptions): void {
    const role = next
    next = undefined
    let name = givenName(target)
    if (role?.kind === 'component') {
      placeholder = target
      name = originalName(componentType, name)
      componentType = componentSite = undefined
    }
    // Spelled out: a spread is slow, and gives the recorder objects of many shapes.
    const { kind, callback } = options
    const all: NodeOptions = {
      kind: role?.kind ?? kind,
      name: role?.name ?? name,
      callback: role?.callback ?? (role?.internal ? undefined : callback),
      owner: role?.owner,
      site: role?.site,
      internal: role?.internal ?? name === 'ReactiveTextNode',
      flags: options.flags ?? 0,
    }
    // A helper starts out with the app's signal or a wrapper of it, which is slow to preview.
    if (kind === 'state' && !all.internal) all.value = options.value
    const node = report.create(target, all)
    if (role?.binding !== undefined) bindings.set(node, role.binding)
  }

  /** A binding is named after the app's signal that it reaches, directly or through helpers. */
  function nameBinding(reader: ReportedNode, signal: ReportedNode): void {
    const prefix = bindings.get(reader)
    if (prefix !== undefined) report.rename(reader, `${prefix}{${signal.name}}`)
    else if (reader.internal) for (const beyond of reader.readers) nameBinding(beyond, signal)
  }

  /** Asked as each effect starts to run. */
  function isPlaceholder(target: Node): boolean {
    const is = target === placeholder
    placeholder = undefined
    return is
  }

  /** Preact renders a child after its parent's render has returned, in the same turn. */
  function startRender(component: ReportedNode): void {
    const { id, owner } = component as TrackedNode
    report.runStart(component, renders.get(owner))
    if (renders.size === 0) afterThisTurn(() => renders.clear())
    renders.set(id, report.current())
  }

  const hooks = {
    /** The next node is a key or a getter of a model. */
    member(whole: unknown, key: unknown): void {
      const owner = typeof whole === 'object' && whole ? report.nodeOf(whole) : undefined
      if (owner?.kind !== 'model' || typeof key !== 'string') return
      next = {
        name: `${owner.name}.${key}`,
        owner,
        site: owner.source && { source: owner.source },
      }
    },

    // The rest come from @preact/signals, each just before it creates a node.

    helper(_argument: unknown): void {
      next = { internal: true }
    },

    /** `useSignal` creates nothing after the first render. */
    helperMade(_result: unknown): void {
      next = undefined
    },

    rendering(vnode: VNode): void {
      parentComponent = undefined
      if (vnode.__c?.__$u) return
      componentType = vnode.type
      componentSite = siteOf(vnode)
      for (let above = vnode.__; above && !parentComponent; above = above.__) {
        const updater = above.__c?.__$u
        parentComponent = updater && report.nodeOf(updater)
      }
    },

    component(_argument: unknown): void {
      next = { kind: 'component', owner: parentComponent ?? null, site: componentSite }
    },

    textBinding(_argument: unknown): void {
      next = { name: 'text', binding: '' }
    },

    attributeBinding(_argument: unknown, attribute: string): void {
      next = { name: attribute, binding: `${attribute}=` }
    },

    /** `useComputed` or `useSignalEffect` was called; it wraps the callback, and may wait. */
    hookCalled(callback: unknown): void {
      const site = report.takeSite()
      if (site && typeof callback === 'function') hookSites.set(callback, site)
    },

    hookNode(_argument: unknown, callback: object): void {
      next = { callback, site: hookSites.get(callback) }
    },
  }

  return { create, nameBinding, isPlaceholder, startRender, hooks }
}

/** Where the component's tag is, which JSX gives in development. */
function siteOf({ __source: at }: VNode): Site | undefined {
  if (typeof at?.fileName !== 'string') return undefined
  const { fileName: file, lineNumber: line, columnNumber: column = 1 } = at
  return isCount(line) && isCount(column) ? { source: { file, line, column } } : undefined
}

function isCount(value: unknown): value is number {
  return Number.isSafeInteger(value) && (value as number) > 0
}
