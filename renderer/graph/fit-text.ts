import { nameParts } from '../parts/name-parts.ts'

/** More than fits in any label, so that a long value costs no more than a short one. */
const MAX_CHARACTERS = 48

/** As much of the start of `text` as fits, with an ellipsis if that is not all. */
export function fitText(text: string, width: number, measure: (text: string) => number): string {
  if (text.length <= MAX_CHARACTERS && measure(text) <= width) return text
  return shorten(text, width, measure)
}

function shorten(text: string, width: number, measure: (text: string) => number): string {
  const characters = [...text.slice(0, MAX_CHARACTERS)]
  const shortened = (count: number) => `${characters.slice(0, count).join('')}…`
  let [fits, tooLong] = [0, characters.length]
  while (tooLong - fits > 1) {
    const middle = (fits + tooLong) >> 1
    if (measure(shortened(middle)) <= width) fits = middle
    else tooLong = middle
  }
  return shortened(fits)
}

/** A name loses its middle, and `kind@file:line` first its kind, which the shape shows. */
export function fitName(name: string, width: number, measure: (text: string) => number): string {
  if (name.length <= MAX_CHARACTERS && measure(name) <= width) return name
  const [start, key] = nameParts(name)
  if (!key) return fitText(name, width, measure)
  const parent = key.startsWith(':') ? start.slice(start.indexOf('@')) : start
  if (parent.length + key.length <= MAX_CHARACTERS && measure(parent + key) <= width)
    return parent + key
  const end = fitText(key, width - measure('…'), measure)
  if (end === '…') return end
  return (end === key ? shorten(parent, width - measure(key), measure) : '…') + end
}

/** A group's label loses its file extension first, and keeps the "+3" for other files. */
export function fitLabel(label: string, width: number, measure: (text: string) => number): string {
  if (label.length <= MAX_CHARACTERS && measure(label) <= width) return label
  if (nameParts(label)[1].startsWith(':')) return fitName(label, width, measure)
  const [, name = '', others = ''] =
    /^(.+?)(?:\.(?:[cm]?[jt]sx?|svelte|vue))?( \+\d+)?$/s.exec(label) ?? []
  return fitText(name, width - measure(others), measure) + others
}
