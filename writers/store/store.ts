/** What an object is stored with. */
export interface ObjectLabels {
  contentType: string
  cacheControl: string
  /** A short ASCII text for `noteOf` to give back. A store without `noteOf` ignores it. */
  note: string
}

/** An object as a listing shows it. With `size` or `time`, an object that someone has overwritten is put right. */
export interface ListedObject {
  path: string
  /** The length in bytes. */
  size?: number | undefined
  /** When it was last stored, by the store's clock. */
  time?: Date | number | undefined
}

type Listing = Iterable<ListedObject | string> | AsyncIterable<ListedObject | string>
type Stored = Uint8Array | string | undefined | null

/**
 * The place that holds one site. Paths are relative to it, such as `a/index.html`. Each function may be async, and may
 * be called many times at once. One that throws fails the build.
 */
export interface Store {
  /** Stores an object whole, in place of any at that path. */
  put(path: string, bytes: Buffer, labels: ObjectLabels): unknown
  /** An object's bytes, or `undefined` if there is no such object. */
  get(path: string): Stored | Promise<Stored>
  /** Every object, at any depth. */
  list(): Listing | Promise<Listing>
  /** Deletes an object. It is no error if there is none. */
  delete(path: string): unknown
  /** What messages put before a path, such as `s3://bucket/prefix/`. */
  readonly name?: string
  /** Used in place of `delete`, for a store that takes many paths in one request. */
  deleteMany?(paths: readonly string[]): unknown
  /** Used in place of `put` for a file over 8 MiB. The object must appear only if `parts` ends without throwing. */
  putParts?(path: string, parts: AsyncIterable<Buffer>, labels: ObjectLabels): unknown
  /** Discards the parts that a killed deploy sent to these paths. */
  abandonParts?(paths: ReadonlySet<string>): unknown
  /** The `note` that an object was put with. It lets a deploy go on where a killed one stopped, and mend its manifest. */
  noteOf?(path: string): string | undefined | Promise<string | undefined>
  /** The site's place in its bucket. Notes depend on it, so that objects of other places are not taken for this site's. */
  readonly prefix?: string
  /** Throws if the store cannot hold an object at this path. It is called before anything changes. */
  checkPath?(path: string): void
  /** Called when a build has ended, in success or failure. */
  close?(): unknown
  /** @internal How the codes of errors start, in place of `STORE`. */
  readonly codePrefix?: string
}

/** The options of `writeStore`, which `writeS3` and `writeAzure` take too. */
export interface WriteStoreOptions {
  /**
   * `Cache-Control` headers by glob, such as `{ 'images/**': 'max-age=86400' }`. The first match wins. A file that none
   * matches is cached for ever if its name holds a content hash, and is otherwise revalidated at each use.
   */
  cacheControl?: Record<string, string> | undefined
  /** Go on even if most of the site would be deleted. */
  allowMassDelete?: boolean | undefined
  /** Change nothing, and report what would be uploaded and deleted. */
  dryRun?: boolean | undefined
  /** How many requests may be under way. The default is 32. */
  concurrency?: number | undefined
}
