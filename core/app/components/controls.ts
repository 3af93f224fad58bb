// How a field's value is shown in an element, and read back from a form control.

interface Control {
  show(value: unknown): void
  /** Absent where the user cannot edit. `undefined` leaves the field as it is. */
  read?: (() => unknown) | undefined
}

const text = (value: unknown): string => String(value ?? '')

/** `sample` is the field's value at mounting, which says whether text stands for a number. */
export function controlFor(element: Element, sample: unknown): Control {
  if (!['input', 'select', 'textarea'].includes(element.localName))
    return { show: (value) => void (element.textContent = text(value)) }

  const input = element as HTMLInputElement
  const isEmpty = sample === null || sample === undefined
  const isNumber = typeof sample === 'number' || (isEmpty && /^(number|range)$/.test(input.type))

  function parse(typed: string): unknown {
    if (!isNumber) return typed
    if (typed.trim() === '') return isEmpty && !input.validity.badInput ? null : undefined
    return Number.isFinite(Number(typed)) ? Number(typed) : undefined
  }

  switch (input.type) {
    case 'checkbox':
      return { show: (value) => void (input.checked = Boolean(value)), read: () => input.checked }
    case 'radio':
      return {
        show: (value) => void (input.checked = input.value === text(value)),
        read: () => {
          if (!input.checked) return undefined
          return typeof sample === 'boolean' ? input.value === 'true' : parse(input.value)
        },
      }
    case 'select-multiple': {
      const { options } = element as HTMLSelectElement
      return {
        show(value) {
          const chosen = Array.isArray(value) ? value.map(text) : []
          for (const option of options) option.selected = chosen.includes(option.value)
        },
        read: () => [...options].filter(({ selected }) => selected).map(({ value }) => value),
      }
    }
    default:
      return {
        show(value) {
          // Writing back what was typed would turn "1.0" into "1" and move the caret.
          if (parse(input.value) !== (value ?? null)) input.value = text(value)
        },
        read: () => parse(input.value),
      }
  }
}
