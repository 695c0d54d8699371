import { z } from 'zod';
import { Password } from '../account.ts';

/** Where to go afterwards. */
export const Next = z.object({ next: z.string().max(4000).optional() });

export const SignIn = z.object({
  email: z.string().trim().min(1, 'Enter your address').max(254),
  password: Password,
});

/** The token of a mailed link. */
export const Link = z.object({ token: z.string().trim().max(200).default('') });
