import type { VNode } from 'preact'
import type { LayoutProps, SiteState } from 'penstock'
import Layout from './default'

export default function Home(props: LayoutProps<SiteState>): VNode {
  return (
    <Layout {...props}>
      {props.children}
      <ul class="posts">
        {props.state.collections.posts.map((post) => (
          <li>
            <a href={post.url}>
              <img src={`${post.url}${post.data.cover}`} alt="" sizes="(min-width: 40rem) 22rem, 100vw" />
              <h2>{post.title}</h2>
            </a>
            <p>{post.excerpt}</p>
          </li>
        ))}
      </ul>
    </Layout>
  )
}
