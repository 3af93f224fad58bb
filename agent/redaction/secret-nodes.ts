// Which nodes' values stay in the target.
import type { Preview } from '../../trace/preview.ts'
import type { TrackedNode } from '../tracked-node.ts'
import { slice } from '../values/built-ins.ts'
import { previewValue } from '../values/preview-value.ts'
import { nodeOf } from '../weak-ids.ts'
import { isSecret, isSecretPath } from './secret-names.ts'
import { conceal } from './secret-values.ts'

/** What these own is a part of their value. */
const CONTAINERS = ['store', 'list', 'collection', 'model', 'state']

/** `name` is left out for a node that is only numbered. */
export function isSecretNode(
  name: string | undefined,
  owner: TrackedNode | null | undefined,
): boolean {
  if (owner?.secret && CONTAINERS.includes(owner.kind)) return true
  if (name === undefined) return false
  // `key.*` is the object under that key.
  return isSecretPath(name[name.length - 1] === '*' ? slice(name, 0, -2) : name)
}

export function previewUnless(secret: boolean, value: unknown): Preview {
  return secret ? conceal(value) : previewValue(value, nodeOf)
}

export function previewOf(node: TrackedNode, value: unknown): Preview {
  return previewUnless(node.secret, value)
}

/** A rule's clause names the field whose value it shows. */
export function mentionsSecret(clause: string | undefined): boolean {
  return !!clause?.split(' ').some(isSecret)
}
