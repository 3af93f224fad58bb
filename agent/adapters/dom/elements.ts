// Custom elements as components, and the attributes that they observe as states.
import type { Reporter } from '../../adapter.ts'
import type { Stream } from '../../stream.ts'
import type { TrackedNode } from '../../tracked-node.ts'
import { capture, prototypeNamed } from '../../values/built-ins.ts'
import { previewValue } from '../../values/preview-value.ts'
import { nodeOf } from '../../weak-ids.ts'
import type { Reaction } from './definitions.ts'

/** The target of an attribute's node. */
export interface Attribute {
  element: Element
  name: string
  value: unknown
}

interface Component {
  node: TrackedNode
  attributes: Map<string, Attribute>
  connected: boolean
}

const ELEMENT_NODE = 1
const parentOf = capture<Node | null>(prototypeNamed('Node'), 'parentNode')
const nodeType = capture<number>(prototypeNamed('Node'), 'nodeType')
const isConnected = capture<boolean>(prototypeNamed('Node'), 'isConnected')
const hostOf = capture<Element>(prototypeNamed('ShadowRoot'), 'host')
const localName = capture<string>(prototypeNamed('Element'), 'localName')
const attributeOf = capture<string | null>(prototypeNamed('Element'), 'getAttribute')

export function elementHooks(stream: Stream, report: Reporter) {
  const { ShadowRoot } = globalThis
  const components = new WeakMap<Node, Component>()
  /** By an element that may yet be upgraded: the components that it would then own. */
  const waiting = new WeakMap<Node, Set<WeakRef<object>>>()
  const entered = new WeakSet<Reaction>()

  function ownerInTree(element: Element, child?: TrackedNode): TrackedNode | undefined {
    for (
      let at = parentOf(element);
      at;
      at = at instanceof ShadowRoot ? hostOf(at) : parentOf(at)
    ) {
      const owner = components.get(at)
      if (owner) return owner.node
      if (child && nodeType(at) === ELEMENT_NODE && localName(at).includes('-'))
        waiting.set(at, (waiting.get(at) ?? new Set()).add(child.target!))
    }
    return undefined
  }

  /** Brings the node's owner up to date, and the node back if it had left. */
  function place(element: Element, node: TrackedNode): void {
    const owner = ownerInTree(element, node)
    report.revive(node)
    if (node.owner !== (owner?.id ?? 0)) stream.move(node, owner)
  }

  function componentOf(element: Element): Component {
    let component = components.get(element)
    if (component) return component
    const id = attributeOf(element, 'id')
    const name = `${localName(element)}${id ? `#${id}` : ''}`
    const owner = ownerInTree(element) ?? null
    const node = report.create(element, { kind: 'component', name, owner }) as TrackedNode
    components.set(element, (component = { node, attributes: new Map(), connected: false }))
    for (const held of waiting.get(element) ?? []) {
      const inner = held.deref() as Element | undefined
      if (inner && isConnected(inner)) place(inner, components.get(inner)!.node)
    }
    waiting.delete(element)
    return component
  }

  function bringBack(element: Element, { node, attributes }: Component): void {
    place(element, node)
    for (const attribute of attributes.values()) report.revive(nodeOf(attribute)!)
  }

  /** Returns the record of the write, if there was one. */
  function setAttribute(element: Element, component: Component, args: unknown[]): number {
    const [name, old, value] = args as [string, unknown, unknown]
    const { node: owner, attributes } = component
    let attribute = attributes.get(name)
    if (!attribute) {
      attributes.set(name, (attribute = { element, name, value: old }))
      report.create(attribute, { kind: 'state', name: `${owner.name}.${name}`, owner, value: old })
    }
    const node = nodeOf(attribute)!
    attribute.value = value
    if (old === value) report.equalWrite(node)
    else report.write(node, value)
    return node.lastWrite
  }

  /** Not through the reporter: an element with no such callback has not missed an event. */
  function emit(node: TrackedNode, name: string, cause: number, payload?: unknown): number {
    stream.startCascade()
    const preview = payload === undefined ? undefined : previewValue(payload, nodeOf)
    return stream.writer.event(node.id, cause, name, preview)
  }

  /** Returns the event that stands for a reaction, or else its cause. */
  function note({ element, callback, args }: Reaction, component: Component): number {
    const { node } = component
    // Reactions come after the fact, so an element that moves is in its new place for both.
    const staying = isConnected(element)
    if (callback === 'disconnectedCallback') {
      component.connected = staying
      if (!staying) report.facet(node, 'connected', false)
      return emit(node, staying ? 'moving' : 'disconnected', report.current())
    }
    bringBack(element, component)
    if (callback === 'attributeChangedCallback') {
      if (!staying) report.facet(node, 'connected', false)
      return emit(node, 'attribute changed', setAttribute(element, component, args), args[0])
    }
    const moved = component.connected
    component.connected = true
    report.facet(node, 'connected', true)
    return emit(node, moved ? 'moved' : 'connected', report.current())
  }

  return {
    reacting(reaction: Reaction): void {
      const component = componentOf(reaction.element)
      const { node } = component
      const event = note(reaction, component)
      const name = reaction.callback
      report.enter(reaction.defined ? report.handle(event, { name, node }) : event, node)
      entered.add(reaction)
    },

    reacted(reaction: Reaction): void {
      if (!entered.has(reaction)) return
      const { element, callback } = reaction
      const { node, attributes } = components.get(element)!
      if (callback === 'disconnectedCallback' && !isConnected(element)) {
        report.retire(node)
        for (const attribute of attributes.values()) report.retire(nodeOf(attribute)!)
        for (const owned of node.owned ?? []) if (!owned.disposedAt) stream.leftovers.add(owned)
      }
      report.leave()
    },
  }
}
