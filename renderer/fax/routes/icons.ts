import Mail from '@lucide/svelte/icons/mail';
import Phone from '@lucide/svelte/icons/phone';
import Server from '@lucide/svelte/icons/server';

export const KIND_ICONS = { modem: Phone, mail: Mail, hylafax: Server };
