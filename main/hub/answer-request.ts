import { checkPreferences } from '../../trace/hub/preferences.ts'
import { answerAboutRun } from '../../trace/hub/run-requests.ts'
import type { Answers, Request, RequestType } from '../../trace/replay/requests.ts'
import { changePreferences, readPreferences } from '../library/settings.ts'
import { UserError } from '../user-error.ts'
import { openInEditor } from './open-in-editor.ts'
import { openEntry, openFile } from './open-run.ts'
import type { Services } from './services.ts'

interface Asker {
  /** Aborts when the viewer has gone. */
  signal: AbortSignal
  /** Whether it is on the hub's machine. */
  local: boolean
}

/** Rejects with a `UserError`. */
export async function answerRequest(
  services: Services,
  request: Request,
  { signal, local }: Asker,
): Promise<Answers[RequestType]> {
  const { runs, library, pairing, attachments } = services
  const needLocal = (work: string) => {
    if (!local) throw new UserError(`The hub ${work} only for a viewer on its own machine.`)
  }
  switch (request.type) {
    case 'library':
      return library.list()
    case 'open':
      return { run: await openEntry(services, request.run) }
    case 'open-recent':
      // A viewer may be on another machine, and must not read just any file of this one.
      if (!library.recentFiles().some(({ path }) => path === request.path)) {
        throw new UserError('This is not one of the recent files.')
      }
      return { run: await openFile(services, request.path) }
    case 'set-saved': {
      library.setSaved(request.run, request.saved)
      const run = runs.get(request.run)
      if (run) run.info.saved = request.saved
      runs.changed()
      return null
    }
    case 'delete': {
      const run = runs.get(request.run)
      if (run && !run.live && !library.entries.get(request.run)) runs.forget(request.run)
      else library.delete(request.run)
      return null
    }
    case 'set-cap':
      library.setCap(request.bytes)
      return null
    case 'preferences':
      return readPreferences(services.home)
    case 'set-preferences':
      checkPreferences({ ...readPreferences(services.home), ...request.changes }, services.limits)
      changePreferences(services.home, request.changes)
      return null
    case 'open-in-editor':
      needLocal('opens an editor')
      await openInEditor(request)
      return null
    case 'answer-pairing':
      needLocal('pairs a browser')
      pairing.answer(request.id, request.approve)
      return null
    case 'revoke-pairing':
      needLocal('revokes a pairing')
      pairing.revoke(request.id)
      return null
    case 'launch':
      needLocal('starts a browser')
      return attachments.launch(request)
    case 'tabs':
      needLocal('lists tabs')
      return attachments.tabs(request.port)
    case 'join':
      needLocal('joins a browser')
      return attachments.join(request)
    case 'detach':
      needLocal('detaches')
      await attachments.detach(request.id)
      return null
    default:
      return answerAboutRun(services, request, signal)
  }
}
