// The hubs' and the views' limits are tested with low values. These are the ones that they ship with.
import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { LIMITS as hub } from '../../main/hub/limits.ts'
import { LOCAL_LIMITS as panel } from '../../renderer/local/limits.ts'
import { VIEW_LIMITS as views } from '../../trace/views/limits.ts'

const inUnit = (size: number, unit: string) => (value: number) => `${value / size} ${unit}`
const [KiB, MiB, GiB] = ['KiB', 'MiB', 'GiB'].map((unit, at) => inUnit(1024 ** (at + 1), unit))
const [seconds, minutes] = [inUnit(1000, 'seconds'), inUnit(60_000, 'minutes')]

/** By page: words of a line, and the figures on it. */
const STATED: Record<string, [words: string, ...figures: (string | number)[]][]> = {
  'security.md': [
    ['targets, viewers', hub.agents, hub.viewers],
    ['through extensions', hub.extensionAgents],
    ['no valid key', hub.strangers],
    ['to pair', hub.waitingPairings, hub.pairingsAMinute],
    ['your answer', minutes(hub.pairingMilliseconds)],
    ['attachments', hub.pairedBrowsers, hub.attachments],
    ['JSON message', MiB(hub.agentTextBytes)],
    ['graph', hub.targetNodes, MiB(hub.targetGraphBytes)],
    ["viewer's message", KiB(hub.viewerMessageBytes)],
    ['first message', seconds(hub.helloMilliseconds)],
    ['commands', hub.pendingCommands, seconds(hub.commandMilliseconds)],
    ['restore', hub.restoreWrites, MiB(hub.restoreBytes)],
    ['preferences', KiB(hub.preferenceBytes)],
    ['reader', hub.pendingQueries],
    ['Uploads', hub.uploads, GiB(hub.uploadBytes)],
    ['one viewer', MiB(hub.viewerBacklogBytes)],
    ['ping', minutes(hub.silenceMilliseconds)],
    ['Ended runs', hub.pastRuns],
  ],
  'command-line.md': [['unprotected', hub.unprotectedEntries]],
  'connecting/devtools-panel.md': [
    ['one run', MiB(panel.runBytes)],
    ['oldest', MiB(panel.memoryBytes)],
    ['past runs', panel.pastRuns],
  ],
  'interface/tasks-events-profiler.md': [
    ['each list', views.rows, views.spared],
    ['all events', views.eventParts],
    ['all calls', views.callParts],
    ['one event', views.listed],
    ['Overlaps', views.overlaps],
    ['a cause', views.causes],
    ['chain', views.chain],
    ['one cascade', views.cascadeRuns],
    ['Collected', views.collectedNodes],
  ],
}

test.each(Object.entries(STATED))('docs/%s states the limits as they are', (page, stated) => {
  const lines = readFileSync(`docs/${page}`, 'utf8').split('\n')
  const has = (line, figure) => RegExp(`[ |]${figure.toLocaleString('en')}(?!,?\\d)`).test(line)
  const missing = stated.filter(
    ([words, ...figures]) =>
      !lines.some(
        (line) => RegExp(words, 'i').test(line) && figures.every((figure) => has(line, figure)),
      ),
  )
  expect(missing).toEqual([])
})
