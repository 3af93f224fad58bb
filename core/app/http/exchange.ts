// One request and its response: what the two protocols share.
import { AppError } from '../errors.ts'
import type { Operation } from '../services/operation.ts'
import { Refusal } from './read-json.ts'

interface Settings {
  /** By `Service.function` and by `Service__function`. */
  operations: ReadonlyMap<string, Operation>
  maxBodyBytes: number
  maxBatch: number
  onError: (error: unknown) => void
}

/** What a client may know of an error. */
export interface Failure {
  status: number
  code: string
  message: string
  params: unknown
}

export class Exchange {
  readonly request: Request
  readonly settings: Settings
  readonly headers = new Headers()

  constructor(request: Request, settings: Settings) {
    this.request = request
    this.settings = settings
  }

  find(name: string): Operation {
    const operation = this.settings.operations.get(name)
    if (operation) return operation
    throw new Refusal(404, 'UNKNOWN_FUNCTION', `There is no function ${name.slice(0, 100)}`)
  }

  allow(...methods: string[]): void {
    if (methods.includes(this.request.method)) return
    this.headers.set('allow', methods.join(', '))
    throw new Refusal(405, 'WRONG_METHOD', `The method must be ${methods.join(' or ')}`)
  }

  /** The result as JSON. One that has no such form fails the call, so that it is rolled back. */
  async call(operation: Operation, input: unknown, fields: string[] | undefined): Promise<string> {
    const { signal, headers } = this.request
    let json = ''
    await operation.invoke(
      input,
      { signal, headers, fields, responseHeaders: this.headers },
      (result) => (json = JSON.stringify(result) ?? 'null'),
    )
    return json
  }

  describe(error: unknown): Failure {
    const { signal } = this.request
    if (signal.aborted && error === signal.reason)
      return { status: 400, code: 'ABORTED', message: 'The request was aborted', params: {} }
    if (!(error instanceof AppError)) return this.#hide(error)
    const { code, message } = error
    const status = error instanceof Refusal ? error.status : code === 'DISPOSED' ? 503 : 400
    try {
      return { status, code, message, params: JSON.parse(JSON.stringify(error.params)) }
    } catch (cause) {
      return this.#hide(new TypeError(`The params of the error ${code} are no JSON`, { cause }))
    }
  }

  respond(status: number, json: string | null): Response {
    const { headers } = this
    headers.delete('content-length')
    if (json !== null) headers.set('content-type', 'application/json; charset=utf-8')
    headers.set('x-content-type-options', 'nosniff')
    if (!headers.has('cache-control')) headers.set('cache-control', 'no-store')
    return new Response(json, { status, headers })
  }

  #hide(error: unknown): Failure {
    this.settings.onError(error)
    return { status: 500, code: 'INTERNAL', message: 'Internal error', params: {} }
  }
}
