# Model-translated from en.yaml. No native speaker has reviewed it.
site_name: eID estrangeira
language: Idioma
accessibility: Declaração de acessibilidade
privacy: Como são utilizados os seus dados pessoais
operated_by: "Entidade que gere este serviço de autenticação: {operator}."
logging_in_to: Está a iniciar sessão no serviço
signing_for: Assinatura pedida por
message_from_service: Mensagem do serviço
cancel: Cancelar
return_to_service: Voltar ao serviço

choose_title: Escolha o seu país
choose_lead: Escolha o país que emitiu a sua identificação eletrónica (eID).
choose_lead_signing: Para assinar, identifique-se primeiro. Escolha o país que emitiu a sua identificação eletrónica (eID).
ping: Este é um teste da ligação. Não é iniciada nenhuma sessão.
search: Pesquisar um país
no_match: Nenhum país corresponde à sua pesquisa.
last_used: Última escolha
no_countries: De momento, não há nenhum país disponível.
declined: Esse país não pode ser utilizado para esta autenticação.
fell_short: "O país escolhido ({country}) não conseguiu confirmar a sua identidade com o nível de garantia exigido por este serviço. Tente com outra eID ou volte ao serviço."
gave_up: "Cancelou a identificação no país escolhido ({country}). Escolha novamente ou volte ao serviço."
pending: "A sua identidade ainda está a ser verificada no país escolhido ({country}). Volte quando a verificação terminar ou tente com outra eID."
level_too_low: Não oferece o nível de garantia exigido por este serviço
not_served: Indisponível para este serviço
out_of_order: Indisponível de momento
test_country: País de teste

register_in: "Ainda não tem eID? Registe-se ({country})"
provider_title: Escolha o seu fornecedor de identidade
provider_lead: "Estes fornecedores do país escolhido ({country}) podem confirmar a sua identidade para este serviço."
provider_log_in: Iniciar sessão
provider_register: Registar-se
other_country: Escolher outro país

method_title: Como pretende identificar-se?
method_lead: "O país escolhido ({country}) oferece dois métodos. Se já utilizou este serviço, escolha o mesmo método que usou antes."
method_eid: eID nacional
method_wallet: Carteira europeia de identidade digital
wallet_warning: Com a carteira, o serviço pode considerar que se trata de uma nova pessoa e não encontrar a conta que utiliza com a sua eID nacional.
wallet_title: Abra a sua carteira de identidade digital
wallet_lead: A aplicação da carteira mostra os dados que o serviço pede, e é aí que toma a sua decisão. Depois, regressa a este navegador.
wallet_open: Abrir a carteira
wallet_same_device: Se nada se abrir, recomece a partir do serviço no dispositivo onde tem a aplicação da carteira.
wallet_retry: O navegador não recebeu resposta de nenhuma carteira. Prima novamente o botão para abrir uma aplicação de carteira neste dispositivo.
wallet_other_way: Escolher outro método
wallet_declined: A sua carteira não partilhou quaisquer dados. Tente novamente ou escolha outro método.
wallet_no_number: A sua carteira não forneceu um número de identificação pessoal, pelo que o serviço não consegue distinguir a sua identidade da de outras pessoas com o mesmo nome. Em vez da carteira, utilize a sua eID nacional.
wallet_incomplete: O serviço precisa do seu nome em carateres latinos e da sua data de nascimento completa, mas a sua carteira não forneceu todos estes dados. Em vez da carteira, utilize a sua eID nacional.
wallet_other_country: A identidade na sua carteira é de um país diferente do que escolheu. Escolha o país que a emitiu.
wallet_revoked: A identidade na sua carteira já não é válida. Contacte a autoridade que a emitiu ou utilize a sua eID nacional.
wallet_unchecked: Não foi possível verificar se a identidade na sua carteira é válida. Tente mais tarde ou utilize a sua eID nacional.

identified_as: Identificou-se como
consent_title: Partilhar o seu número de identificação sueco?
consent_lead: A sua eID está associada a um número de identificação pessoal sueco ou a um número de coordenação sueco. O serviço pede esse número.
consent_optional: Se não o partilhar, continua sem ele.
consent_required: O serviço exige o número. Se não o partilhar, não pode continuar.
consent_accept: Partilhar o número
consent_decline: Não partilhar

number_title: Tem um número de identificação sueco?
number_lead: O serviço pede esse número. Se o introduzir, os dados sobre si que constam da sua eID são enviados para um registo sueco. Se os dados coincidirem, o número é associado à sua eID e partilhado com o serviço.
number_label: Número de identificação pessoal ou número de coordenação (AAAAMMDD-NNNN)
number_accept: Associar e partilhar o número
number_decline: Continuar sem o número
not_a_number: O número não é válido. Verifique os algarismos.
number_not_bound: Não foi possível associar o número à sua eID. Dispõe de três tentativas por dia.

attribute_title: Ajude o serviço a encontrar a sua conta
attribute_lead: O serviço precisa de mais um dado para saber a qual dos utilizadores corresponde a sua identidade.
attribute_decline: Não tenho esse dado

sign_title: Reveja e assine
sign_lead: Leia isto antes de assinar.
sign_lead_no_message: Vai assinar o que o serviço lhe mostrou.
sign_documents: "Documentos a assinar: {count}"
sign_accept: Assinar
sign_decline: Não assinar

to_country: "A redirecionar para o país escolhido ({country})"
to_service: A regressar ao serviço
hand_over_lead: Se nada acontecer, prima Continuar.
continue: Continuar

bad_request_title: Não é possível iniciar a autenticação
bad_request_advice: Há um erro no pedido. Se voltar a acontecer, contacte o serviço de onde veio.
no_login_title: Esta autenticação terminou
no_login_advice: Já foi concluída ou expirou. Volte ao serviço e recomece. Utilize o mesmo navegador do início ao fim e permita os cookies.
failed_title: Não foi possível iniciar a sua sessão
failed_signing_title: Nada foi assinado
failed_advice: Volte ao serviço e tente novamente.
another_person_advice: O serviço esperava outra pessoa. Tente novamente com a eID que utilizou nesse serviço.
not_identified_advice: O seu país não conseguiu confirmar a sua identidade. Tente novamente. Se voltar a falhar, contacte a entidade que emitiu a sua eID.
not_shared_advice: Os dados de que o serviço precisa não foram partilhados. Recomece e aceite partilhá-los quando o seu país o pedir.
level_advice: O serviço exige um nível de garantia superior ao que a sua eID ou o seu país oferece. Tente com outra eID ou peça ao serviço outra forma de iniciar sessão.
country_advice: De momento, o país não pode ser utilizado para esta autenticação. Tente mais tarde ou peça ao serviço outra forma de iniciar sessão.
no_match_advice: A sua identidade foi confirmada, mas o serviço não conseguiu determinar a qual dos utilizadores corresponde. Contacte o serviço.
number_advice: O serviço exige um número de identificação sueco e não foi partilhado nenhum. Peça ao serviço outra forma de iniciar sessão.
unavailable_title: A autenticação está indisponível de momento
unavailable_advice: Aguarde um momento e tente novamente.
not_found_title: Esta página não existe
not_found_advice: Para iniciar sessão, comece pelo serviço que pretende utilizar.
contact_service: "Para obter ajuda com o seu processo, contacte o serviço ({service})."
contact_operator: "Se o erro persistir, escreva para {address} e indique a referência."
details: Detalhes técnicos
reference: Referência
