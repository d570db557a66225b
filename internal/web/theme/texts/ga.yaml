# Model-translated from en.yaml. No native speaker has reviewed it.
site_name: eID eachtrach
language: Teanga
accessibility: Ráiteas inrochtaineachta
privacy: Conas a úsáidtear do shonraí pearsanta
operated_by: "Oibreoir na seirbhíse logála isteach seo: {operator}."
logging_in_to: Tá tú ag logáil isteach sa tseirbhís seo a leanas
signing_for: Tá síniú á iarraidh ag an tseirbhís seo a leanas
message_from_service: Teachtaireacht ón tseirbhís
cancel: Cealaigh
return_to_service: Fill ar an tseirbhís

choose_title: Roghnaigh do thír
choose_lead: Roghnaigh an tír a d'eisigh d'eID.
choose_lead_signing: Chun síniú, deimhnigh d'aitheantas ar dtús. Roghnaigh an tír a d'eisigh d'eID.
ping: Is tástáil ar an nasc é seo. Ní logáiltear aon duine isteach.
search: Cuardaigh tír
no_match: Níl aon tír ag teacht le do chuardach.
last_used: An ceann is déanaí a úsáideadh
no_countries: Níl aon tír ar fáil faoi láthair.
declined: Ní féidir an tír sin a úsáid don logáil isteach seo.
fell_short: "Níorbh fhéidir leis an tír a roghnaigh tú ({country}) tú a shainaithint ar an leibhéal dearbhaithe atá de dhíth ar an tseirbhís seo. Bain triail as eID eile, nó fill ar an tseirbhís."
gave_up: "Chealaigh tú an próiseas sa tír a roghnaigh tú ({country}). Roghnaigh arís, nó fill ar an tseirbhís."
pending: "Tá d'aitheantas á fhíorú fós sa tír a roghnaigh tú ({country}). Tar ar ais nuair a bheidh sé sin déanta, nó bain triail as eID eile."
level_too_low: Ní thairgeann sí an leibhéal dearbhaithe atá de dhíth ar an tseirbhís seo
not_served: Níl sí ar fáil don tseirbhís seo
out_of_order: Níl sí ar fáil faoi láthair
test_country: Tír thástála

register_in: "Gan eID agat fós? Cláraigh ({country})"
provider_title: Roghnaigh do sholáthraí aitheantais
provider_lead: "Is féidir leis na soláthraithe seo sa tír a roghnaigh tú ({country}) tú a shainaithint don tseirbhís seo."
provider_log_in: Logáil isteach
provider_register: Cláraigh
other_country: Roghnaigh tír eile

method_title: Conas is mian leat d'aitheantas a dheimhniú?
method_lead: "Tá dhá bhealach ag an tír a roghnaigh tú ({country}). Má d'úsáid tú an tseirbhís seo cheana, roghnaigh an bealach céanna arís."
method_eid: eID náisiúnta
method_wallet: Tiachóg Eorpach um Chéannacht Dhigiteach
wallet_warning: Leis an tiachóg, d'fhéadfadh an tseirbhís a mheas gur úsáideoir nua thú, agus gan an cuntas a úsáideann tú le d'eID náisiúnta a aimsiú.
wallet_title: Oscail do thiachóg chéannachta
wallet_lead: Taispeánann aip na tiachóige na sonraí atá á n-iarraidh ag an tseirbhís, agus déanann tú an cinneadh san aip. Fillfidh tú ar an mbrabhsálaí seo ina dhiaidh sin.
wallet_open: Oscail an tiachóg
wallet_same_device: Mura n-osclaíonn aon rud, tosaigh arís ón tseirbhís ar an ngléas a bhfuil aip do thiachóige air.
wallet_retry: Ní bhfuair an brabhsálaí aon fhreagra ó thiachóg. Brúigh an cnaipe arís chun aip tiachóige a oscailt ar an ngléas seo.
wallet_other_way: Roghnaigh bealach eile
wallet_declined: Níor chomhroinn do thiachóg aon sonraí. Bain triail eile as, nó roghnaigh bealach eile.
wallet_no_number: Níor thug do thiachóg aon uimhir phearsanta, mar sin ní féidir leis an tseirbhís idirdhealú a dhéanamh idir tú féin agus daoine eile a bhfuil an t-ainm céanna orthu. Úsáid d'eID náisiúnta ina hionad.
wallet_incomplete: Tá d'ainm i litreacha Laidineacha agus do dháta breithe iomlán de dhíth ar an tseirbhís, agus níor thug do thiachóg an dá rud. Úsáid d'eID náisiúnta ina hionad.
wallet_other_country: Baineann an t-aitheantas i do thiachóg le tír eile seachas an tír a roghnaigh tú. Roghnaigh an tír a d'eisigh é.
wallet_revoked: Níl an t-aitheantas i do thiachóg bailí a thuilleadh. Déan teagmháil leis an údarás a d'eisigh é, nó úsáid d'eID náisiúnta.
wallet_unchecked: Níorbh fhéidir linn a sheiceáil an bhfuil an t-aitheantas i do thiachóg bailí. Bain triail eile as ar ball, nó úsáid d'eID náisiúnta.

identified_as: An duine a sainaithníodh
consent_title: An mian leat d'uimhir aitheantais Shualannach a chomhroinnt?
consent_lead: Tá d'eID nasctha le huimhir aitheantais phearsanta nó uimhir chomhordaithe de chuid na Sualainne. Tá an uimhir sin á hiarraidh ag an tseirbhís.
consent_optional: Mura gcomhroinneann tú í, leanfaidh tú ar aghaidh gan í.
consent_required: Éilíonn an tseirbhís an uimhir. Mura gcomhroinneann tú í, ní féidir leat leanúint ar aghaidh.
consent_accept: Comhroinn an uimhir
consent_decline: Ná comhroinn

number_title: An bhfuil uimhir aitheantais Shualannach agat?
number_lead: Tá sí á hiarraidh ag an tseirbhís. Má chuireann tú isteach í, seolfar na sonraí fút atá i d'eID chuig clár Sualannach. Má thagann na sonraí le chéile, nascfar an uimhir le d'eID agus comhroinnfear leis an tseirbhís í.
number_label: Uimhir aitheantais phearsanta nó uimhir chomhordaithe (BBBBMMLL-UUUU)
number_accept: Nasc agus comhroinn an uimhir
number_decline: Lean ar aghaidh gan í
not_a_number: Ní uimhir bhailí í sin. Seiceáil na digití.
number_not_bound: Níorbh fhéidir an uimhir a nascadh le d'eID. Tá trí iarracht agat in aghaidh an lae.

attribute_title: Cabhraigh leis an tseirbhís tú a aimsiú
attribute_lead: Tá sonra amháin eile de dhíth ar an tseirbhís chun a dhéanamh amach cé acu dá húsáideoirí thú.
attribute_decline: Níl ceann agam

sign_title: Athbhreithnigh agus sínigh
sign_lead: Léigh é seo sula síníonn tú.
sign_lead_no_message: Tá tú ar tí an méid a thaispeáin an tseirbhís duit a shíniú.
sign_documents: "Doiciméid le síniú: {count}"
sign_accept: Sínigh
sign_decline: Ná sínigh

to_country: "Tá tú do d'atreorú: {country}"
to_service: Tá tú do do thabhairt ar ais chuig an tseirbhís
hand_over_lead: Mura dtarlaíonn aon rud, brúigh Ar aghaidh.
continue: Ar aghaidh

bad_request_title: Ní féidir an logáil isteach a thosú
bad_request_advice: Tá earráid san iarratas. Má tharlaíonn sé arís, déan teagmháil leis an tseirbhís ónar tháinig tú.
no_login_title: Tá deireadh leis an logáil isteach seo
no_login_advice: Tá sí curtha i gcrích, nó tá an t-am caite. Fill ar an tseirbhís agus tosaigh arís. Úsáid an brabhsálaí céanna ó thús deireadh, agus ceadaigh fianáin.
failed_title: Níorbh fhéidir tú a logáil isteach
failed_signing_title: Níor síníodh aon rud
failed_advice: Fill ar an tseirbhís agus bain triail eile as.
another_person_advice: Bhí an tseirbhís ag súil le duine eile. Bain triail eile as leis an eID a d'úsáid tú sa tseirbhís sin.
not_identified_advice: Níorbh fhéidir le do thír a dheimhniú cé thú féin. Bain triail eile as. Má theipeann air arís, déan teagmháil le heisitheoir d'eID.
not_shared_advice: Níor comhroinneadh na sonraí atá de dhíth ar an tseirbhís. Tosaigh arís, agus aontaigh iad a chomhroinnt nuair a iarrann do thír ort é.
level_advice: Tá leibhéal dearbhaithe níos airde de dhíth ar an tseirbhís ná mar a thairgeann d'eID nó do thír. Bain triail as eID eile, nó iarr bealach eile ar an tseirbhís chun logáil isteach.
country_advice: Ní féidir an tír a úsáid don logáil isteach seo faoi láthair. Bain triail eile as ar ball, nó iarr bealach eile ar an tseirbhís chun logáil isteach.
no_match_advice: Sainaithníodh thú, ach níorbh fhéidir leis an tseirbhís a dhéanamh amach cé acu dá húsáideoirí thú. Déan teagmháil leis an tseirbhís.
number_advice: Éilíonn an tseirbhís uimhir aitheantais Shualannach, agus níor comhroinneadh aon cheann. Iarr bealach eile ar an tseirbhís chun logáil isteach.
unavailable_title: Níl logáil isteach ar fáil faoi láthair
unavailable_advice: Fan nóiméad agus bain triail eile as.
not_found_title: Níl a leithéid de leathanach ann
not_found_advice: Chun logáil isteach, tosaigh ón tseirbhís is mian leat a úsáid.
contact_service: "Chun cabhair a fháil le do chás, déan teagmháil leis an tseirbhís ({service})."
contact_operator: "Má leanann an fhadhb, scríobh chuig {address} agus luaigh an tagairt."
details: Sonraí teicniúla
reference: Tagairt
