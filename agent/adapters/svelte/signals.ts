// The nodes of signals. A signal that holds a reactive object is also that object's group: it owns
// the nodes of its keys, and gives them their names.
import { Flag } from '../../../trace/vocabulary.ts'
import type { NodeOptions, ReportedNode, Reporter } from '../../adapter.ts'
import { PREVIEW_BUDGET } from '../../values/budget.ts'
import { DERIVED, isUninitialized, type Signal } from './fields.ts'
import { Cell, cells, type Group, groups, KEYS } from './shadows.ts'

/** Svelte labels its own signals with a phrase. */
const APP_LABEL = /^[\w$#.]+$/
/** The language and Svelte probe for these. */
const PROBED = ['then', 'toJSON']
/** A holder that was collected is never taken off the list. */
const MAX_HOLDERS = 8
/** How many outer objects get their nodes for an inner one's sake. */
const MAX_CLIMB = 16
const ABSENT = Symbol('absent')

export function valueOf(signal: Signal): unknown {
  const cell = cells.get(signal)
  if (cell?.read) return cell.read()
  if (cell?.key === KEYS) return cell.group?.object?.deref()
  return isUninitialized(signal.v) ? ABSENT : signal.v
}

export class Signals {
  private readonly report: Reporter
  private climbed = 0

  constructor(report: Reporter) {
    this.report = report
  }

  /** Makes it if need be. */
  nodeOf(signal: Signal): ReportedNode | undefined {
    const known = this.report.nodeOf(signal)
    const cell = known ? undefined : cells.get(signal)
    if (!cell) return known
    if (!cell.isSensor) return this.create(signal, cell)
    // Not before it is used, since older releases make one for each boundary.
    const name = 'createSubscriber'
    return this.create(signal, cell, { kind: 'sensor', name, internal: cell.isForeign })
  }

  create(signal: Signal, cell: Cell, given?: Partial<NodeOptions>): ReportedNode {
    const { group, key } = cell
    const isDerived = (signal.f & DERIVED) !== 0
    const held = isDerived ? undefined : groupIn(signal.v)
    const options: NodeOptions = {
      kind: isDerived ? 'memo' : held && (!held.holders[0] || group) ? held.kind : 'state',
      flags: isDerived ? Flag.dirty | Flag.unset : 0,
      owner: cell.owner,
    }
    if (!isDerived) options.value = valueOf(signal)
    if (group) {
      const holder = this.holderOf(group)
      cell.site = holder.site
      cell.released = holder.released
      group.cells.add(cell)
      const isProbe = isUninitialized(signal.v) && isProbed(key, group)
      options.owner = holder.node
      options.name = nameIn(holder, key)
      options.internal =
        holder.node!.internal || isProbe || (typeof key === 'symbol' && key !== KEYS)
    } else if (!cell.site && !given) {
      const { label } = signal
      if (typeof label === 'string') options.name = label
      options.internal = cell.isForeign || !APP_LABEL.test(options.name ?? '')
    }
    const node = this.report.create(signal, { ...options, site: cell.site, ...given })
    cell.node = node
    if (held) this.hold(cell, held)
    return node
  }

  /** The signal has a new value. */
  changed(cell: Cell, value: unknown): void {
    const held = groupIn(value)
    if (held === cell.held) return
    const before = cell.held
    cell.held = undefined
    if (before) this.drop(cell, before)
    if (held) this.hold(cell, held)
  }

  /** The previews that show an object are out of date. */
  refresh(group: Group | undefined, depth = PREVIEW_BUDGET.depth): void {
    if (!group || depth === 0 || group.kind === 'collection') return
    if (group.keys?.node) this.report.refresh(group.keys.node)
    for (const holder of group.holders) {
      this.report.refresh(holder.node!)
      this.refresh(holder.group, depth - 1)
    }
  }

  /** A reactive object with a node of its own, as from `const user = $state({})`. */
  root(group: Group, cell: Cell, options: Partial<NodeOptions>): void {
    const { site, owner } = cell
    const target = group.object?.deref()
    cell.node = this.report.create(group, {
      kind: group.kind,
      site,
      owner,
      value: target,
      ...options,
    })
    group.own = cell
    group.holders.unshift(cell)
    cell.held = group
  }

  watched(signal: Signal, isWatched = signal.reactions !== null): void {
    const cell = cells.get(signal)
    const node = cell?.node
    if (!cell || !node || node.kind === 'task') return
    if (isWatched && node.disposedAt) this.revive(cell)
    this.report.flags(node, Flag.watched, isWatched ? Flag.watched : 0)
    if (!isWatched && (cell.released || (cell.group && isUninitialized(signal.v))))
      this.report.retire(node)
  }

  /** Signals are never destroyed, so a node is retired, and returns if the app goes on using it. */
  release(cell: Cell): void {
    if (cell.released) return
    cell.released = true
    const { held, node } = cell
    if (held) this.drop(cell, held)
    if (node && !(node.flags & Flag.watched)) this.report.retire(node)
  }

  private revive(cell: Cell): void {
    const holder = cell.group?.holders[0]
    if (holder?.node) this.report.revive(holder.node)
    this.report.revive(cell.node!)
  }

  private holderOf(group: Group): Cell {
    // A block's edges are reported as it ends, after its rows have read their items.
    const key = group.holders[0] || group.own ? undefined : group.key?.deref()
    group.key = undefined
    if (key && groupIn(key.v) === group && this.climbed < MAX_CLIMB) {
      this.climbed++
      this.nodeOf(key)
      this.climbed--
    }
    const holder = group.holders[0] ?? group.own
    if (holder) return holder
    const { label, maker } = group
    const cell = new Cell()
    if (maker && !maker.isGone) (maker.cells ??= []).push(cell)
    this.root(group, cell, { name: label, owner: maker?.owner ?? null, internal: maker?.isForeign })
    return group.own!
  }

  private hold(cell: Cell, group: Group): void {
    cell.isDeep = true
    // Svelte's own signals only pass an object on.
    if (!cell.group && (cell.node!.internal || !cell.write)) return
    cell.held = group
    if (group.holders.length >= MAX_HOLDERS || group.holders.includes(cell)) return
    if (group.holders.push(cell) === 1) this.settle(group, cell)
  }

  private drop(cell: Cell, group: Group): void {
    const at = group.holders.indexOf(cell)
    if (at < 0) return
    group.holders.splice(at, 1)
    if (at > 0) return
    const next = group.holders.find((holder) => !isInside(holder, group))
    if (next) {
      group.holders.splice(group.holders.indexOf(next), 1)
      group.holders.unshift(next)
      return this.settle(group, next)
    }
    group.holders.length = 0
    // Keys that are first read after this are still named after its last place.
    group.own = Object.assign(new Cell(), { node: cell.node, site: cell.site, released: true })
    for (const key of group.cells) this.release(key)
  }

  /** Its keys, and theirs, follow an object to a new place. */
  private settle(group: Group, holder: Cell): void {
    // A set visits what is added while it is iterated.
    const places = new Set([holder])
    for (const place of places) {
      for (const cell of (place === holder ? group : place.held!).cells) {
        const { node, held } = cell
        cell.released = false
        this.report.adopt(node!, place.node!)
        this.report.rename(node!, nameIn(place, cell.key))
        if (held && held.holders.length === 0) held.holders.push(cell)
        if (held?.holders[0] === cell) places.add(cell)
      }
    }
  }
}

export function groupIn(value: unknown): Group | undefined {
  return typeof value === 'object' && value !== null ? groups.get(value) : undefined
}

/** From 5.63 an inherited method, such as `map`, gets a signal too. */
function isProbed(key: PropertyKey, { kind }: Group): boolean {
  return PROBED.includes(key as string) || key in (kind === 'list' ? Array : Object).prototype
}

function nameIn({ node }: Cell, key: PropertyKey): string {
  return key === KEYS ? `${node!.name} (keys)` : `${node!.name}.${String(key)}`
}

/** Whether an object holds itself through this signal. */
function isInside(cell: Cell, group: Group): boolean {
  const seen = new Set<Group>()
  for (let at = cell.group; at && !seen.has(at); at = at.holders[0]?.group) seen.add(at)
  return seen.has(group)
}
