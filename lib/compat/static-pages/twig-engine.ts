/** A filter or a function, with twing's options for it. */
export interface TwigCallable {
  name: string
  call(...values: unknown[]): Promise<unknown>
  settings: { is_safe?: string[]; needs_context?: boolean; needs_environment?: boolean }
}

/** What a Twig environment is made from. */
export interface TwigParts {
  folders: string[]
  filters: TwigCallable[]
  functions: TwigCallable[]
  globals: Record<string, unknown>
}

/** What every release of twing gives. */
export interface TwigEnvironment {
  render(view: string, item: object): Promise<string>
}
