import type { CancellationToken } from 'vscode';
import type { BaseLanguageClient } from 'vscode-languageclient';
import type { Notifications, Requests } from '../../../server/src/ide/protocol';

// Treeloom's own messages, with the types that the server is held to.

export function request<Method extends keyof Requests>(
  client: BaseLanguageClient,
  method: Method,
  params: Requests[Method][0],
  token?: CancellationToken,
): Promise<Requests[Method][1]> {
  // The library would send an absent token as a second parameter.
  return token ? client.sendRequest(method, params, token) : client.sendRequest(method, params);
}

export function notify<Method extends keyof Notifications>(
  client: BaseLanguageClient,
  method: Method,
  ...params: Notifications[Method] extends undefined ? [] : [Notifications[Method]]
): Promise<void> {
  return params.length > 0 ? client.sendNotification(method, params[0]) : client.sendNotification(method);
}
