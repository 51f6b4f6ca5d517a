import { fileNameOf } from '../../solver/contract/wording.ts';
import { host } from '../host/host.ts';
import { useMessages } from '../stores/messages.ts';

export async function saveFile(title: string, name: string, write: (path: string) => Promise<void>): Promise<void> {
  const messages = useMessages();
  const where = await host.save(title, fileNameOf(name.replaceAll(':', '')), (path) =>
    messages.during(`Writing ${name}…`, write(path)),
  );
  if (where !== undefined) messages.show({ tone: 'done', text: 'Saved.', detail: where });
}
