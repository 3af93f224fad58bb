// Talks to a hub as the interface does.
import { on } from 'node:events'
import { WebSocket } from 'ws'

export function openViewerSocket(url) {
  const { host, hash } = new URL(url)
  return new WebSocket(`ws://${host}/viewer?${hash.slice(1)}`)
}

/** Gives a function that asks the hub for a run's last record on disk; by default, the first run's. */
export async function connectViewer(url) {
  const socket = openViewerSocket(url)
  const messages = on(socket, 'message')
  async function next(wanted) {
    for (;;) {
      const message = JSON.parse((await messages.next()).value[0])
      if (wanted(message)) return message
    }
  }
  const { runs } = await next((message) => message.runs?.length)
  return async (run = runs[0].id) => {
    const request = { type: 'moment-at', run, time: Number.MAX_SAFE_INTEGER }
    socket.send(JSON.stringify({ type: 'request', id: 1, request }))
    const { answer } = await next(({ type }) => type === 'answer')
    if (!answer.ok) throw new Error(answer.error)
    return answer.value
  }
}
