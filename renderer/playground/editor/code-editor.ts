import {
  acceptCompletion,
  autocompletion,
  closeBrackets,
  closeBracketsKeymap,
} from '@codemirror/autocomplete'
import { defaultKeymap, history, historyKeymap, indentWithTab } from '@codemirror/commands'
import { javascript, typescriptLanguage } from '@codemirror/lang-javascript'
import { bracketMatching, indentOnInput, syntaxTree } from '@codemirror/language'
import { type Diagnostic, setDiagnostics } from '@codemirror/lint'
import { EditorState, type Extension, type Line } from '@codemirror/state'
import {
  EditorView,
  highlightActiveLineGutter,
  keymap,
  lineNumbers,
  type ViewUpdate,
} from '@codemirror/view'
import type { Problem } from '../runner/runner.ts'
import { completeExports } from './completion.ts'
import { type LineMark, lineMarks, setMark } from './line-marks.ts'
import { look } from './look.ts'

interface EditorListener {
  edited(code: string): void
  /** The user moved the caret. `lines` are its own, then those on which what encloses it starts. */
  pointed(lines: number[], column: number): void
}

/** The interface runs the code on this key. */
const keys = defaultKeymap.filter(({ key }) => key !== 'Mod-Enter')

/** CodeMirror. Lines and columns count from 1. */
export class CodeEditor {
  private readonly view: EditorView
  private readonly extensions: Extension

  constructor(host: HTMLElement, listener: EditorListener) {
    this.extensions = [
      lineNumbers(),
      highlightActiveLineGutter(),
      history(),
      indentOnInput(),
      bracketMatching(),
      closeBrackets(),
      autocompletion({ icons: false, interactionDelay: 0 }),
      javascript({ typescript: true }),
      typescriptLanguage.data.of({ autocomplete: completeExports }),
      keymap.of([
        { key: 'Tab', run: acceptCompletion },
        ...closeBracketsKeymap,
        ...keys,
        ...historyKeymap,
        indentWithTab,
      ]),
      lineMarks,
      look,
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ 'aria-label': 'Code', tabindex: '0' }),
      EditorView.domEventHandlers({
        // The window opens a dropped file.
        drop: ({ dataTransfer }) => !!dataTransfer?.files.length,
        beforeinput: typeOverSelection,
      }),
      EditorView.updateListener.of((update) => report(update, listener)),
    ]
    // In a shadow root it uses constructed style sheets; a `<style>` is against the page's policy.
    const root = host.attachShadow({ mode: 'open' })
    this.view = new EditorView({ root, parent: root })
  }

  /** Starts a new history too, so that undoing never brings one draft's text into another. */
  load(doc: string): void {
    this.view.setState(EditorState.create({ doc, extensions: this.extensions }))
    this.view.dispatch({ effects: EditorView.scrollIntoView(0) })
  }

  mark(mark: LineMark, line: number | undefined, reveal: boolean): void {
    const starts = line ? [this.lineAt(line).from] : []
    const scrolls = reveal ? starts.map((at) => EditorView.scrollIntoView(at, { yMargin: 48 })) : []
    this.view.dispatch({ effects: [setMark.of({ mark, starts }), ...scrolls] })
  }

  showProblems(problems: Problem[]): void {
    const { state } = this.view
    const diagnostics = problems.flatMap(({ line, column, message }): Diagnostic[] => {
      if (!line) return []
      const at = this.offsetOf(line, column)
      const { from, to } = state.wordAt(at) ?? {
        from: at,
        to: Math.min(at + 1, this.lineAt(line).to),
      }
      return [{ from, to, severity: 'error', message }]
    })
    const starts = [...new Set(diagnostics.map(({ from }) => state.doc.lineAt(from).from))]
    this.view.dispatch(setDiagnostics(state, diagnostics), {
      effects: setMark.of({ mark: 'problem', starts }),
      // The line that tells of a problem takes its room from the bottom of the editor.
      scrollIntoView: this.view.hasFocus && problems[0]?.kind === 'syntax',
    })
  }

  goTo(line: number, column?: number): void {
    const anchor = this.offsetOf(line, column)
    const effects = EditorView.scrollIntoView(anchor, { y: 'center' })
    this.view.dispatch({ selection: { anchor }, effects })
    this.view.focus()
  }

  destroy(): void {
    this.view.destroy()
  }

  private lineAt(line: number): Line {
    const { doc } = this.view.state
    return doc.line(Math.max(1, Math.min(line, doc.lines)))
  }

  private offsetOf(line: number, column: number | undefined): number {
    const { from, to, text } = this.lineAt(line)
    return Math.min(to, from + Math.max(0, column ? column - 1 : text.search(/\S/)))
  }
}

/** Left to Chromium, this gives the new text a `style` attribute, which is against the policy too. */
function typeOverSelection({ inputType, data }: InputEvent, view: EditorView): boolean {
  const { state } = view
  const { from, to, empty } = state.selection.main
  if (empty || inputType !== 'insertText' || !data) return false
  const typed = () =>
    state.update(state.replaceSelection(data), { userEvent: 'input.type', scrollIntoView: true })
  const handlers = state.facet(EditorView.inputHandler)
  if (!handlers.some((handle) => handle(view, from, to, data, typed))) view.dispatch(typed())
  return true
}

function report({ state, docChanged, transactions }: ViewUpdate, listener: EditorListener): void {
  if (docChanged) return listener.edited(state.doc.toString())
  const { head, empty } = state.selection.main
  if (!empty || !transactions.some((change) => change.isUserEvent('select'))) return
  const line = state.doc.lineAt(head)
  const lines = [line.number]
  for (let node = syntaxTree(state).resolveInner(head, -1); node.parent; node = node.parent) {
    lines.push(state.doc.lineAt(node.from).number)
  }
  listener.pointed(lines, head - line.from + 1)
}
