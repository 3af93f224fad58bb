// A program in a URL's fragment, which no server gets to see.
import { MAX_NAME_LENGTH } from '../../../trace/protocol.ts'

interface Link {
  code: string | undefined
  title: string
  theme: string | undefined
}

export function readLink(hash: string): Link {
  const fields = new URLSearchParams(hash.slice(1))
  return {
    code: fields.get('code') ?? undefined,
    title: fields.get('title')?.slice(0, MAX_NAME_LENGTH) || 'From a link',
    theme: fields.get('theme') ?? undefined,
  }
}

export function linkTo(page: string, code: string): string {
  const url = new URL(page)
  url.hash = String(new URLSearchParams({ code }))
  return url.href
}
