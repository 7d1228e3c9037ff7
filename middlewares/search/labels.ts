/** The words of the search box. A file in `locales/` replaces them as `search.label` and so on. */
export interface Labels {
  label: string
  close: string
  /** `{count}` is the number of pages. */
  found: string
  none: string
  more: string
  failed: string
}

type Row = [label: string, close: string, found: string, none: string, more: string, failed: string]

// prettier-ignore
const ROWS: Record<string, Row> = {
  en: ['Search', 'Close', 'Pages found: {count}', 'No results', 'More results', 'Search could not be loaded. Reload the page to try again.'],
  de: ['Suchen', 'Schließen', 'Gefundene Seiten: {count}', 'Keine Ergebnisse', 'Weitere Ergebnisse', 'Die Suche konnte nicht geladen werden. Bitte die Seite neu laden.'],
  es: ['Buscar', 'Cerrar', 'Páginas encontradas: {count}', 'Sin resultados', 'Más resultados', 'No se pudo cargar la búsqueda. Vuelve a cargar la página.'],
  fr: ['Rechercher', 'Fermer', 'Pages trouvées : {count}', 'Aucun résultat', 'Plus de résultats', 'La recherche n’a pas pu être chargée. Rechargez la page.'],
  pt: ['Pesquisar', 'Fechar', 'Páginas encontradas: {count}', 'Nenhum resultado', 'Mais resultados', 'Não foi possível carregar a pesquisa. Recarregue a página.'],
  ru: ['Поиск', 'Закрыть', 'Найдено страниц: {count}', 'Ничего не найдено', 'Ещё результаты', 'Не удалось загрузить поиск. Обновите страницу.'],
  ar: ['بحث', 'إغلاق', 'عدد الصفحات: {count}', 'لا توجد نتائج', 'المزيد من النتائج', 'تعذّر تحميل البحث. أعد تحميل الصفحة.'],
  ja: ['検索', '閉じる', '{count} 件のページ', '見つかりませんでした', 'さらに表示', '検索を読み込めませんでした。ページを再読み込みしてください。'],
  ko: ['검색', '닫기', '페이지 {count}개', '결과 없음', '결과 더 보기', '검색을 불러오지 못했습니다. 페이지를 새로 고침하세요.'],
  zh: ['搜索', '关闭', '找到 {count} 个页面', '没有结果', '更多结果', '无法加载搜索。请刷新页面。'],
}

/** Penstock's own words in a language, or else in English. */
export function ownLabels(language: string): Labels {
  const row = ROWS[language.replace(/[-_].*/, '').toLowerCase()] ?? (ROWS.en as Row)
  const [label, close, found, none, more, failed] = row
  return { label, close, found, none, more, failed }
}
