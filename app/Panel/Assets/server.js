/** As fetch, but it goes to log in when it must. */
export async function request(path, options) {
  const response = await fetch(path, options);
  if (response.status === 401) location.assign('/login');
  return response;
}

/** Gives the JSON that the server answers with, or an error in the same form if there is none. */
export async function ask(path, options) {
  try {
    return await (await request(path, options)).json();
  } catch {
    return { error: 'The server did not answer', isUnanswered: true };
  }
}

export const complaint = answer => [answer.error.replace(/[^.?]$/, '$&.'), answer.suggestion].filter(part => part).join(' ');
